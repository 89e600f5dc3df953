import type { Control, Progress } from '../../engine/transfer/report';

export const CANCELLED = 130;
const PROGRESS_INTERVAL = 200;

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** Runs work that Ctrl+C cancels, with a line of progress if somebody is watching. */
export async function withTerminalControl<T>(
  showsProgress: boolean,
  work: (control: Control) => Promise<T>,
): Promise<T> {
  const request = new AbortController();
  const cancel = (): void => request.abort(new Error('Cancelled'));
  let shownAt = Date.now();
  const onProgress = ({ phase, share, rows }: Progress): void => {
    if (Date.now() < shownAt + PROGRESS_INTERVAL) return;
    shownAt = Date.now();
    process.stderr.write(
      `\r\x1b[K${phase}${share === null ? '' : ` ${Math.floor(100 * share)}%`}, ${counted(rows, 'row')}`,
    );
  };
  process.on('SIGINT', cancel).on('SIGTERM', cancel);
  try {
    return await work({ signal: request.signal, onProgress: showsProgress ? onProgress : undefined });
  } finally {
    process.off('SIGINT', cancel).off('SIGTERM', cancel);
    if (showsProgress) process.stderr.write('\r\x1b[K');
    if (request.signal.aborted) process.exitCode = CANCELLED;
  }
}
