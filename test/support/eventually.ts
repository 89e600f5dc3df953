import { expect } from 'vitest';

/** `expect.poll`, with time enough for a page on a busy machine. */
export const eventually = <T>(read: () => T) => expect.poll(read, { timeout: 30_000 });
