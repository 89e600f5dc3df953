import { splitScript } from '../sql/syntax/session-script';
import type { Directive } from './directives';
import { LOST_CONNECTION, type Outcome, resultLines } from './results';
import type { Action, Step } from './scenario';

/** Something that happened at a console. A connection's name must match `CONNECTION_NAME`. */
export type RecordedEvent =
  /** `busy`: the other connections whose statements are under way, and wait for nothing. */
  | { kind: 'started'; connection: string; sql: string; busy?: string[] }
  /** `cut`: only the first of its rows are given. */
  | { kind: 'ended'; connection: string; outcome: Outcome; cut?: boolean }
  | { kind: 'performed'; directive: Directive };

/** The errors that no statement caused, and the directives that bring them about in a replay. */
const CAUSES: Record<number, 'await' | 'cancel'> = { 1205: 'await', 1317: 'cancel' };

interface TakenStep {
  action: Action;
  ended: Map<string, Outcome>;
}

/** Turns events, told in the order in which they happened, into the steps of a scenario. */
export class ScenarioRecorder {
  private readonly taken: TakenStep[] = [];
  private readonly inFlight = new Set<string>();
  /** A replay lets each step run its course, so a statement that was overtaken ends in the step that set it going. */
  private overtaken = new Map<string, TakenStep>();

  get stepCount(): number {
    return this.taken.length;
  }

  add(event: RecordedEvent): void {
    if (event.kind === 'started') this.started(event.connection, event.sql, event.busy);
    else if (event.kind === 'performed') this.performed(event.directive);
    else if (this.inFlight.delete(event.connection)) this.ended(event);
  }

  steps(): Step[] {
    return this.taken.map(({ action, ended }) => ({
      action,
      explanation: {},
      recorded: resultLines(action, ended),
      line: 0,
    }));
  }

  private take(action: Action): void {
    this.taken.push({ action, ended: new Map() });
  }

  private started(connection: string, text: string, busy: string[] = []): void {
    this.overtaken = new Map(busy.map((name) => [name, this.overtaken.get(name) ?? this.taken.at(-1)!]));
    // Leading comments would read as explanations or directives.
    const sql = splitScript(text, { clientCommands: false })[0]?.sql ?? 'DO 0';
    this.inFlight.add(connection);
    this.take({ kind: 'sql', connection, sql, repeat: 1, varies: false });
  }

  private ended({ connection, outcome, cut }: Extract<RecordedEvent, { kind: 'ended' }>): void {
    const cause = outcome.kind === 'error' ? CAUSES[outcome.errno] : undefined;
    if (cause) this.take({ kind: cause, connection });
    const { action, ended } = (cause ? undefined : this.overtaken.get(connection)) ?? this.taken.at(-1)!;
    ended.set(connection, outcome);
    if (cut && action.kind === 'sql') action.varies = true;
  }

  private performed(directive: Directive): void {
    this.take(directive);
    const endsAll = directive.kind === 'kill' || directive.kind === 'power-cut' || directive.kind === 'shutdown';
    for (const connection of this.inFlight) {
      if (!endsAll && (directive.kind !== 'disconnect' || directive.connection !== connection)) continue;
      this.inFlight.delete(connection);
      this.taken.at(-1)!.ended.set(connection, LOST_CONNECTION);
    }
  }
}
