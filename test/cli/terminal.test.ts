import { afterEach, expect, test, vi } from 'vitest';
import { ProgressLine } from '../../main/cli/terminal';

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

test.each([
  { stderr: true, stdout: false, resultsGoToStdout: true, shown: true },
  { stderr: true, stdout: true, resultsGoToStdout: false, shown: true },
  { stderr: true, stdout: true, resultsGoToStdout: true, shown: false },
  { stderr: undefined, stdout: true, resultsGoToStdout: false, shown: false },
])('progress is for a terminal that shows no results: %j', ({ stderr, stdout, resultsGoToStdout, shown }) => {
  let written = '';
  const write = (text: string) => (written += text);
  vi.useFakeTimers();
  vi.stubGlobal('process', { ...process, stderr: { isTTY: stderr, write }, stdout: { isTTY: stdout } });
  const line = new ProgressLine({ resultsGoToStdout });
  vi.advanceTimersByTime(1000);
  line.show(() => 'half');
  line.show(() => 'too soon after');
  line.erase();
  expect(written).toBe(shown ? '\r\x1b[Khalf\r\x1b[K' : '');
});
