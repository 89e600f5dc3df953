/**
 * A stored JSON document is a type byte and a value. Numbers are little-endian.
 *
 * | Value         | Layout                                                                                  |
 * | ------------- | --------------------------------------------------------------------------------------- |
 * | object, array | count, size in bytes, (object: key entries), value entries, (object: keys), values      |
 * | key entry     | offset, 2-byte length                                                                   |
 * | value entry   | type byte, then the value's offset, or the value itself if it fits there                |
 * | string        | length in groups of 7 bits, least first; UTF-8                                          |
 * | opaque        | MySQL's type code, length as for a string, bytes                                        |
 *
 * Counts, sizes and offsets take 2 bytes in a small container and 4 in a large one. Offsets start at the count.
 */
export const JsonType = {
  SmallObject: 0,
  LargeObject: 1,
  SmallArray: 2,
  LargeArray: 3,
  Literal: 4,
  Int16: 5,
  Uint16: 6,
  Int32: 7,
  Uint32: 8,
  Int64: 9,
  Uint64: 10,
  Double: 11,
  String: 12,
  Opaque: 15,
} as const;

export const LITERALS = [null, true, false];

/** An opaque date or time is 8 bytes: its packed seconds, above 24 bits of microseconds. */
export const MICROSECOND_BITS = 24n;

export function isInlined(type: number, wordSize: number): boolean {
  return type >= JsonType.Literal && type <= (wordSize === 2 ? JsonType.Uint16 : JsonType.Uint32);
}
