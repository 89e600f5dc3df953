import type { Signal } from '../common/steps';
import type { ResultColumn, ResultSink, StatementResult } from '../sql/result';
import type { Session } from '../sql/session/session';
import type { Charset } from '../values/charset';
import type { StoredText } from '../values/stored-text';
import type { Value } from '../values/value';
import type { Channel } from './channel';
import { Marker, Status } from './protocol';
import { resultsCharset, UTF8, writeColumn, writeEof, writeOk } from './replies';
import type { StateTracker } from './state-tracker';
import { BINARY_WRITERS, textValueWriter, type ValueWriter } from './value-writers';

/** The bitmap of a binary row leaves its first two bits unused. */
const NULL_BIT_OFFSET = 2;

let lastMode: ReadonlySet<string> | undefined;
let lastModeStatus = 0;

/** A mode is replaced and never changed, and nearly all connections share one. */
function statusOfMode(sqlMode: ReadonlySet<string>): number {
  if (sqlMode !== lastMode) lastModeStatus = sqlMode.has('NO_BACKSLASH_ESCAPES') ? Status.NoBackslashEscapes : 0;
  lastMode = sqlMode;
  return lastModeStatus;
}

export function statusOf({ context }: Session): number {
  const { transactions, variables } = context;
  const open = transactions.readOnly ? Status.InTransaction | Status.InReadOnlyTransaction : Status.InTransaction;
  return (
    (transactions.open ? open : 0) | (variables.autocommit ? Status.Autocommit : 0) | statusOfMode(variables.sqlMode)
  );
}

/** Sends results in the text or the binary form. It keeps what it made of the last columns, for their next run. */
export class ResultSender implements ResultSink {
  charset: Charset | undefined;
  private last: readonly ResultColumn[] | undefined;
  private collation: number | null = null;
  private valueWriters: ValueWriter[] = [];
  /** The packets that describe the columns, and the sequence number of the first. */
  private header: { packets: Buffer; sequence: number } | undefined;
  private sentColumns = false;
  private extraStatus = 0;

  constructor(
    private readonly channel: Channel,
    private readonly session: Session,
    private readonly tracker: StateTracker | undefined,
    private readonly binary: boolean,
  ) {}

  start(moreResults: boolean): this {
    this.sentColumns = false;
    this.extraStatus = moreResults ? Status.MoreResults : 0;
    return this;
  }

  columns(columns: readonly ResultColumn[]): void {
    const { writer } = this.channel;
    const { header } = this;
    const collation = this.session.context.variables.resultsCollation;
    const repeated = columns === this.last && collation === this.collation;
    if (!repeated) this.learn(columns, collation);
    if (repeated && header?.sequence === writer.sequence) writer.addPackets(header.packets, columns.length + 1);
    else this.describe(columns, repeated);
    writeEof(writer, statusOf(this.session) | this.extraStatus, 0);
    this.sentColumns = true;
  }

  row(values: readonly Value[]): Signal | undefined {
    return this.storedRow(values);
  }

  storedRow(values: readonly (Value | StoredText)[]): Signal | undefined {
    const { writer } = this.channel;
    const { valueWriters, binary } = this;
    writer.begin();
    const nulls = writer.length + 1;
    if (binary) writer.zeros(1 + ((valueWriters.length + NULL_BIT_OFFSET + 7) >> 3));
    for (let at = 0; at < valueWriters.length; at++) {
      const value = values[at];
      if (value !== null) valueWriters[at](writer, value);
      else if (binary) writer.bytes[nulls + ((at + NULL_BIT_OFFSET) >> 3)] |= 1 << ((at + NULL_BIT_OFFSET) & 7);
      else writer.u8(Marker.Null);
    }
    writer.end();
    return this.channel.flushIfFull();
  }

  finish(result: StatementResult): void {
    const status = statusOf(this.session) | this.extraStatus;
    const { warningCount } = this.session.context;
    if (this.sentColumns) writeEof(this.channel.writer, status, warningCount);
    else writeOk(this.channel.writer, result, status, warningCount, this.tracker?.changes());
  }

  private learn(columns: readonly ResultColumn[], collation: number | null): void {
    this.charset = resultsCharset(collation);
    this.last = columns;
    this.collation = collation;
    this.header = undefined;
    this.valueWriters = columns.map(
      ({ type }) => (this.binary ? BINARY_WRITERS[type.kind] : undefined) ?? textValueWriter(type, this.charset, UTF8),
    );
  }

  private describe(columns: readonly ResultColumn[], keep: boolean): void {
    const { writer } = this.channel;
    const { length: start, sequence } = writer;
    writer.begin();
    writer.lengthEncoded(columns.length);
    writer.end();
    for (const column of columns) writeColumn(writer, column, this.collation);
    if (keep && writer.pieces.length === 0)
      this.header = { packets: Buffer.from(writer.bytes.subarray(start, writer.length)), sequence };
  }
}
