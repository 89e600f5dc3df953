import { z } from 'zod';
import { CRASH_POINTS } from '../../engine/io/crash-points';
import { verdictsOf } from '../../engine/lab/crash/verdict';
import { WRITE_FATES } from '../../engine/scenario/scenario';
import { defineArea, nothing, proceduresFor, type Call } from './area';
import { copyDirectory, type CopyProgress } from './copy-directory';
import type { Host } from './host';

/** A small log is made quickly. The timed log flush is put off, so that it cannot decide an outcome by chance. */
const EXPERIMENT_SETTINGS = { logFileSize: 8 * 1024 * 1024, flushLogAtTimeout: 60 };

const procedure = proceduresFor<Host>();
const at = z.enum(CRASH_POINTS).nullable();
const action = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('kill'), at }),
  z.object({ kind: z.literal('power-cut'), at, fate: z.enum(WRITE_FATES) }),
]);

/** The part of the crash lab that outlives the engine. */
export default defineArea('crash', {
  /** Null disarms. */
  order: procedure(action.nullable(), (host, input) => host.crash(input)),

  aftermath: procedure(nothing, ({ wreck, status: { recovery } }) => ({
    wreck,
    verdicts:
      wreck &&
      recovery &&
      verdictsOf(
        wreck,
        recovery.endLsn,
        recovery.rolledBack.map(({ id }) => id),
      ),
  })),

  openExperiment: procedure(
    z.object({ flushLogAtTrxCommit: z.int().min(0).max(2), doublewrite: z.boolean() }),
    (host, settings) => host.openScratch('crash lab', { settings: { ...settings, ...EXPERIMENT_SETTINGS } }),
  ),

  openScratchCopy: procedure(nothing, async (host, _, call: Call<CopyProgress>) => {
    const { target, phase } = host.status;
    if (target?.kind !== 'directory') throw new Error('No directory is open');
    await host.stop();
    try {
      await host.openScratch(`${target.name} copy`, { adopt: true }, (path) => copyDirectory(target.path, path, call));
    } catch (error) {
      // A copy that was cancelled, or found no room, must not leave the user's engine stopped.
      if (phase === 'running') await host.restart();
      throw error;
    }
  }),

  allowPowerCutsHere: procedure(nothing, (host) => host.restart({ canCutPower: true })),
});
