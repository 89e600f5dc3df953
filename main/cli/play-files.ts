import { messageOf } from '../../engine/common/errors';
import { parseScenario } from '../../engine/scenario/parse';
import { ScenarioPlayer, type StepReport } from '../../engine/scenario/player';
import { DEFAULT_LANGUAGE, type Localized, ScenarioError } from '../../engine/scenario/scenario';
import { SimulatedStage } from '../../engine/scenario/simulated-stage';
import { actionLines, resultComment, withResults } from '../../engine/scenario/write';
import { readTextFile } from '../host/text-file';
import { writeWhole } from '../host/write-whole';
import { ExitCode } from './options';
import { printable } from './terminal';

export interface PlayOptions {
  check?: boolean;
  update?: boolean;
  language: string;
}

/** The file may be somebody else's. */
const say = (text: string): void => console.log(printable(text));

function printProse(text: Localized, language: string): void {
  const chosen = text[language] ?? text[DEFAULT_LANGUAGE] ?? Object.values(text)[0];
  if (chosen) say(`\n${chosen.replace(/^/gm, '-- ')}`);
}

function printStep({ step, results }: StepReport, language: string): void {
  printProse(step.explanation, language);
  say([...actionLines(step.action), ...results.map(resultComment)].join('\n'));
}

function printDifference(file: string, { step, results }: StepReport): void {
  const shown = (lines: string[]): string =>
    (lines.length > 0 ? lines : ['ok']).map((line) => `    ${line}`).join('\n');
  say(`${file}:${step.line}: ${actionLines(step.action).at(-1)}`);
  say(`  recorded:\n${shown(step.recorded)}\n  got:\n${shown(results)}`);
}

/** False if a check found a difference. */
async function playFile(file: string, { check, update, language }: PlayOptions): Promise<boolean> {
  const text = readTextFile(file);
  const scenario = parseScenario(text);
  const player = new ScenarioPlayer(scenario, new SimulatedStage(scenario.settings));
  if (!check && !update) {
    printProse(scenario.title, language);
    await player.play((report) => printStep(report, language));
    printProse(scenario.conclusion, language);
    return true;
  }
  const reports = await player.play((report) => check && !report.matches && printDifference(file, report));
  const differing = reports.filter(({ matches }) => !matches).length;
  if (update && differing > 0) {
    const changed = reports.map(({ matches, results }) => (matches ? undefined : results));
    await writeWhole(file, (write) => write(withResults(text, changed)));
  }
  say(
    `${file}: ${differing === 0 ? `all ${reports.length} steps as recorded` : `${differing} of ${reports.length} steps ${update ? 'updated' : 'differ'}`}`,
  );
  return update || differing === 0;
}

export async function playFiles(files: string[], options: PlayOptions): Promise<void> {
  for (const file of files) {
    try {
      if (!(await playFile(file, options))) process.exitCode ??= ExitCode.Found;
    } catch (error) {
      console.error(
        printable(
          error instanceof ScenarioError ? `${file}:${error.line}: ${error.reason}` : `${file}: ${messageOf(error)}`,
        ),
      );
      process.exitCode = ExitCode.Failed;
    }
  }
}
