import { createDeflate, createInflate, deflateSync, inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { CorruptionError } from '../../../engine/common/errors';
import { ZlibStream } from '../../../engine/format/zip/zlib-stream';

const TEXT = Buffer.from(Array.from({ length: 2000 }, (_, at) => at ** 3).join(' '));
const PACKED = deflateSync(TEXT);

function through(engine, input: Buffer, inputSize: number, outputSize: number) {
  const stream = new ZlibStream(engine, outputSize);
  const pieces: Buffer[] = [];
  for (let at = 0; at < input.length;)
    for (const piece of stream.feed(input.subarray(at, (at += inputSize)), at >= input.length))
      pieces.push(Buffer.from(piece));
  stream.close();
  expect(pieces.slice(0, -1).every(({ length }) => length === outputSize)).toBe(true);
  return Buffer.concat(pieces);
}

test.each([
  [7, 100],
  [1000, 13],
  [TEXT.length, PACKED.length],
  [PACKED.length, TEXT.length],
])('pieces of %i bytes in and %i out make one stream', (inputSize, outputSize) => {
  expect(inflateSync(through(createDeflate(), TEXT, inputSize, outputSize)).equals(TEXT)).toBe(true);
  const padded = Buffer.concat([PACKED, Buffer.alloc(50)]);
  expect(through(createInflate(), padded, inputSize, outputSize).equals(TEXT)).toBe(true);
});

test('a damaged or short stream is corruption', () => {
  expect(() => through(createInflate(), Buffer.from(PACKED).fill(7, 500, 510), 100, 100)).toThrow(CorruptionError);
  expect(() => through(createInflate(), PACKED.subarray(0, 500), 100, 100)).toThrow(CorruptionError);
});
