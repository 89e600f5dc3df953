/** Stored text must not be able to command the terminal. */
export const printable = (text: string): string =>
  text.replace(/[^\P{Cc}\n\t]/gu, (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`);

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

/** Resolves once standard output has taken the text. */
export const print = (text: string | Buffer): Promise<void> =>
  new Promise((resolve, reject) => process.stdout.write(text, (error) => (error ? reject(error) : resolve())));

/** A reader that has seen enough, such as `head`, is no failure. */
export function unlessReaderLeft(error: NodeJS.ErrnoException): void {
  if (error.code !== 'EPIPE') throw error;
}

const PROGRESS_INTERVAL_MS = 200;
const ERASE_LINE = '\r\x1b[K';

/** One line on standard error that is written over, and only where that is a terminal. */
export class ProgressLine {
  readonly visible: boolean;
  private shownAt = Date.now();

  /** With `resultsGoToStdout`, it also keeps out of results that go to the same terminal. */
  constructor({ resultsGoToStdout = false } = {}) {
    this.visible = Boolean(process.stderr.isTTY) && !(resultsGoToStdout && process.stdout.isTTY);
  }

  show(text: () => string): void {
    if (!this.visible || Date.now() < this.shownAt + PROGRESS_INTERVAL_MS) return;
    this.shownAt = Date.now();
    process.stderr.write(ERASE_LINE + printable(text()));
  }

  erase(): void {
    if (this.visible) process.stderr.write(ERASE_LINE);
  }
}
