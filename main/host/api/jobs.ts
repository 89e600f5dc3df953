import { z } from 'zod';
import { JOB_NAMES } from '../../../engine/background/job';
import { toPromise } from '../../../engine/common/steps';
import { defineArea, procedure } from '../area';

const job = z.enum(JOB_NAMES);

export default defineArea('jobs', {
  setPaused: procedure(z.object({ job, paused: z.boolean() }), (context, input) => {
    context.engine().storage.background[input.paused ? 'pause' : 'resume'](input.job);
    context.changed();
  }),

  step: procedure(z.object({ job }), async (context, input) => {
    await toPromise(context.engine().storage.background.step(input.job));
    context.changed();
  }),
});
