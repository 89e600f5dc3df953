const HELD = new Set(['EPERM', 'EACCES', 'EBUSY']);
const LONGEST_PAUSE_MS = 1024;

/**
 * On Windows, virus scanners and indexers open each new file for a moment, in which it cannot be renamed or removed.
 * This tries such a call again for two seconds.
 */
export function onceReleased(call: () => void, platform: NodeJS.Platform = process.platform): void {
  for (let pause = 1; ; pause *= 2) {
    try {
      return call();
    } catch (error) {
      const isHeld = platform === 'win32' && HELD.has((error as NodeJS.ErrnoException).code ?? '');
      if (!isHeld || pause > LONGEST_PAUSE_MS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}
