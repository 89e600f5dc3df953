import type { SessionContext } from '../sql/session/session-context';
import { variableText } from '../sql/variables/system-variables';
import { UTF8 } from './replies';

/** MySQL's default list. A driver switches its own encoding when it hears of `character_set_client`. */
const TRACKED = [
  'autocommit',
  'character_set_client',
  'character_set_connection',
  'character_set_results',
  'time_zone',
];
const ChangeKind = { Variable: 0, Database: 1 } as const;

/** Tells a client that asked for it (CLIENT_SESSION_TRACK) how its statements have changed the session. */
export class StateTracker {
  private epoch: number;
  private known: string[];

  constructor(private readonly context: SessionContext) {
    this.epoch = context.planEpoch;
    this.known = this.state();
  }

  /** For each change since the last call: its kind, its length, then counted strings. Undefined if there is none. */
  changes(): Buffer | undefined {
    if (this.epoch === this.context.planEpoch) return undefined;
    const before = this.known;
    this.epoch = this.context.planEpoch;
    this.known = this.state();
    const records = this.known.flatMap((value, at) => {
      if (value === before[at]) return [];
      const body = Buffer.concat(
        (at < TRACKED.length ? [TRACKED[at], value] : [value]).map((text) => counted(UTF8.encode(text))),
      );
      return [Buffer.of(at < TRACKED.length ? ChangeKind.Variable : ChangeKind.Database), counted(body)];
    });
    return records.length > 0 ? Buffer.concat(records) : undefined;
  }

  private state(): string[] {
    return [...TRACKED.map((name) => variableText(this.context, name)), this.context.database ?? ''];
  }
}

/** Names are at most 192 bytes, so one byte holds each length. */
const counted = (bytes: Buffer): Buffer => Buffer.concat([Buffer.of(bytes.length), bytes]);
