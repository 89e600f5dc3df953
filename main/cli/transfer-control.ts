import type { Control, Progress } from '../../engine/transfer/report';
import { ExitCode } from './options';
import { counted, percent, type ProgressLine } from './terminal';

/** Runs work that Ctrl+C cancels, with its progress on the line. */
export async function withTerminalControl<T>(line: ProgressLine, work: (control: Control) => Promise<T>): Promise<T> {
  const request = new AbortController();
  const cancel = (): void => request.abort(new Error('Cancelled'));
  const onProgress = ({ phase, share, rows }: Progress): void =>
    line.show(() => `${phase}${share === null ? '' : ` ${percent(share)}`}, ${counted(rows, 'row')}`);
  process.on('SIGINT', cancel).on('SIGTERM', cancel);
  try {
    return await work({ signal: request.signal, onProgress });
  } finally {
    process.off('SIGINT', cancel).off('SIGTERM', cancel);
    line.erase();
    if (request.signal.aborted) process.exitCode = ExitCode.Cancelled;
  }
}
