import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { charsetByName } from '../../../engine/values/charset';
import { PacketReader, Payload } from '../../../engine/wire/packet-reader';
import { PacketWriter } from '../../../engine/wire/packet-writer';
import { FULL_PACKET } from '../../../engine/wire/protocol';

const sentBy = (writer: PacketWriter) => Buffer.concat([...writer.pieces, writer.bytes.subarray(0, writer.finished)]);

function framed(payloads: Buffer[]): Buffer {
  const writer = new PacketWriter();
  for (const payload of payloads) {
    writer.begin();
    writer.raw(payload);
    writer.end();
  }
  return sentBy(writer);
}

function unframed(stream: Buffer, chunkSize: number): Buffer[] {
  const reader = new PacketReader();
  const payloads = [];
  const lent = Buffer.alloc(chunkSize);
  for (let at = 0; at < stream.length; at += chunkSize) {
    reader.borrow(lent, stream.copy(lent, 0, at));
    for (let payload; (payload = reader.next(Infinity));) payloads.push(payload.take(payload.remaining));
    reader.giveBack();
    lent.fill(0xee);
  }
  expect(reader.buffered).toBe(0);
  return payloads;
}

describe('packets', () => {
  it('arrive whole however the stream is cut', () => {
    const payloads = fc.array(
      fc.uint8Array({ maxLength: 300 }).map((bytes) => Buffer.from(bytes)),
      { maxLength: 300 },
    );
    fc.assert(
      fc.property(payloads, fc.integer({ min: 1, max: 50 }), (sent, size) => {
        expect(unframed(framed(sent), size)).toEqual(sent);
      }),
      { seed: 3 },
    );
  });

  it.each([
    [FULL_PACKET - 1, 1],
    [FULL_PACKET, 2],
    [FULL_PACKET + 1, 2],
    [2 * FULL_PACKET + 5, 3],
    [4 * FULL_PACKET + 5, 5],
  ])('carry a payload of %i bytes in %i', (length, count) => {
    const payload = Buffer.alloc(length, 'abcdefg');
    const stream = framed([payload]);
    expect(stream.length).toBe(length + 4 * count);
    expect(unframed(stream, 65_536).map((got) => got.equals(payload))).toEqual([true]);
  });

  it.each([[2e6], [FULL_PACKET - 6], [5e6, 7, FULL_PACKET, 2e6]])(
    'carry long values of %i bytes uncopied',
    (...lengths) => {
      const values = lengths.map((length, at) => Buffer.alloc(length, `${at}abcdef`));
      const writer = new PacketWriter();
      for (const row of [[Buffer.from('before')], values, [Buffer.from('after')]]) {
        writer.begin();
        writer.countedBytes(values[0]);
        // That packet is left unfinished, as by an error.
        writer.begin();
        writer.u8(1);
        for (const value of row) writer.countedBytes(value);
        writer.u8(2);
        writer.end();
      }
      expect(writer.pieces.some((piece) => piece.buffer === values[0].buffer)).toBe(true);
      const [before, bytes, after] = unframed(sentBy(writer), 65_536);
      expect([`${before}`, `${after}`]).toEqual(['\x01\x06before\x02', '\x01\x05after\x02']);
      const payload = Object.assign(new Payload(), { bytes, end: bytes.length });
      expect(payload.u8()).toBe(1);
      for (const value of values) expect(payload.take(payload.lengthEncoded()).equals(value)).toBe(true);
      expect([payload.u8(), payload.remaining]).toEqual([2, 0]);
    },
  );

  it('are refused from their header if too long or out of order', () => {
    const next = (...header) => {
      const reader = new PacketReader();
      reader.borrow(Buffer.from(header), header.length);
      return () => reader.next(1000);
    };
    expect(next(0xe8, 3, 0, 0)()).toBeUndefined();
    expect(next(0xe9, 3, 0, 0)).toThrow(/max_allowed_packet/);
    expect(next(1, 0, 0, 5)).toThrow(/out of order/);
  });

  it('count text in the bytes of its character set', () => {
    const text = fc.tuple(
      fc.constantFrom(0, 23, 24, 249, 250, 251, 65_535),
      fc.constantFrom('', 'é', '中', '😀'),
      fc.boolean(),
    );
    fc.assert(
      fc.property(text, fc.constantFrom('utf8mb4', 'gbk', 'latin1'), ([length, special, first], name) => {
        const value = first ? special + 'x'.repeat(length) : 'x'.repeat(length) + special;
        const charset = charsetByName(name);
        const writer = new PacketWriter();
        writer.begin();
        writer.countedText(value, charset);
        writer.end();
        const reader = new PacketReader();
        reader.borrow(writer.bytes, writer.finished);
        const payload = reader.next(Infinity);
        expect(payload.take(payload.lengthEncoded()).equals(charset.encode(value))).toBe(true);
        expect(payload.remaining).toBe(0);
      }),
      { seed: 4, numRuns: 300 },
    );
  });
});
