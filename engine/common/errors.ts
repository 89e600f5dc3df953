/** An error that a client sees, with MySQL's number and SQLSTATE. The engine carries on after it. */
export class SqlError extends Error {
  override name = 'SqlError';
  /** Where in the statement's text the fault lies, in UTF-16 units, if known. */
  position: number | undefined;

  constructor(
    readonly errno: number,
    readonly sqlState: string,
    message: string,
  ) {
    // A statement may raise one for each row, as a warning or a duplicate, and a stack costs more than the row.
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
  }
}

export function notSupported(feature: string): SqlError {
  return new SqlError(1235, '42000', `This version of Innoscope doesn't yet support '${feature}'`);
}

/** Stored bytes that are not what the format allows. */
export class CorruptionError extends SqlError {
  override name = 'CorruptionError';

  constructor(message: string) {
    super(1712, 'HY000', message);
  }
}

/** A broken invariant or a failed write: memory can no longer be trusted, so the engine must stop before it writes. */
export class FatalError extends Error {
  override name = 'FatalError';
}

export function invariant(condition: unknown, message: string): asserts condition {
  if (!condition) throw new FatalError(`Broken invariant: ${message}`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
