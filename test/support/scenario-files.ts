import fs from 'node:fs';
import path from 'node:path';
import type { StepReport } from '../../engine/scenario/player';

const FOLDER = path.resolve(import.meta.dirname, '../scenarios');

export const SCENARIO_FILES = (fs.readdirSync(FOLDER, { recursive: true }) as string[])
  .filter((name) => name.endsWith('.sql'))
  .sort()
  .map((name) => ({ name: name.replaceAll(path.sep, '/'), file: path.join(FOLDER, name) }));

/** Empty if every step gave its recorded result. */
export function differences(reports: StepReport[]): unknown[] {
  return reports
    .filter(({ matches }) => !matches)
    .map(({ step, results }) => ({ line: step.line, recorded: step.recorded, results }));
}
