import type { Settings } from '../common/settings';
import { splitScript } from '../sql/syntax/session-script';
import type { Directive } from './directives';
import { type Outcome, resultLines } from './results';
import type { Action, Localized, Scenario } from './scenario';

const LOCK_WAIT_TIMEOUT = 1205;

/** Turns what people do in their consoles, told in the order it happens, into a scenario. */
export class ScenarioRecorder {
  private readonly steps: { action: Action; ended: Map<string, Outcome> }[] = [];

  /** One statement starts. A name must match `CONNECTION_NAME`. */
  started(connection: string, text: string): void {
    // Leading comments would read as explanations or directives.
    const sql = splitScript(text, { clientCommands: false })[0]?.sql ?? 'DO 0';
    this.add({ kind: 'sql', connection, sql, repeat: 1, varies: false });
  }

  ended(connection: string, outcome: Outcome): void {
    // Time alone ended it, so a replay must let that time pass.
    if (outcome.kind === 'error' && outcome.errno === LOCK_WAIT_TIMEOUT) this.add({ kind: 'await', connection });
    this.steps.at(-1)?.ended.set(connection, outcome);
  }

  performed(directive: Directive): void {
    this.add(directive);
  }

  scenario(title: Localized = {}, settings: Partial<Settings> = {}): Scenario {
    const steps = this.steps.map(({ action, ended }) => ({
      action,
      explanation: {},
      recorded: resultLines(action, ended),
      line: 0,
    }));
    return { title, settings, steps, conclusion: {} };
  }

  private add(action: Action): void {
    this.steps.push({ action, ended: new Map() });
  }
}
