export type RefusalReason =
  /** The directory holds other things, and no InnoDB. */
  | 'not-innodb'
  /** We did not create it, and were not told to adopt it. */
  | 'not-adopted'
  /** It uses something that we cannot replay or run on. */
  | 'unsupported'
  | 'damaged';

/** Why a directory cannot be opened. Unless a page turned out to be damaged, nothing has been written to it. */
export class DirectoryRefusedError extends Error {
  override name = 'DirectoryRefusedError';

  constructor(
    readonly reason: RefusalReason,
    message: string,
  ) {
    super(message);
  }
}

export const unsupported = (what: string, advice = ''): DirectoryRefusedError =>
  new DirectoryRefusedError(
    'unsupported',
    `This directory has ${what}, which Innoscope does not support.${advice && ` ${advice}`}`,
  );

/** For work that mysqld left unfinished, and only it can finish. */
export const needsMysql = (what: string): DirectoryRefusedError =>
  unsupported(what, 'Start MySQL on it and shut it down cleanly, then open it again.');

export const damaged = (problem: string): DirectoryRefusedError =>
  new DirectoryRefusedError('damaged', `This directory cannot be recovered: ${problem}.`);
