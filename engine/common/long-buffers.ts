/** V8 starts to collect, a little at a time, once buffers have grown by so much since it last did. */
const GROWTH_BEFORE_COLLECTING = 64 * 1024 * 1024;
const LONGEST_USUAL = GROWTH_BEFORE_COLLECTING / 4;

/**
 * A buffer for a value that may be very long. The last such value is usually garbage by now, and should be freed before
 * this one is filled, so V8 is shown more growth than there is. Memory costs nothing until it is written to.
 */
export function allocateValue(length: number): Buffer {
  if (length > LONGEST_USUAL) Buffer.allocUnsafeSlow(GROWTH_BEFORE_COLLECTING);
  return Buffer.allocUnsafe(length);
}
