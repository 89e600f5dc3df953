import { afterAll, describe } from 'vitest';
import { referenceObstacle } from './reference-server';
import { cleanUp } from './server-process';

/** A suite that needs the real server. Where that cannot run, it is skipped and its name gives the reason. */
export function describeWithReference(name: string, body: () => void): void {
  if (referenceObstacle) {
    describe.skip(`${name} (skipped: ${referenceObstacle})`, body);
    return;
  }
  describe(name, () => {
    afterAll(cleanUp);
    body();
  });
}
