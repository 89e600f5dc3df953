import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ByteReader, ByteWriter } from '../../../engine/format/byte-stream';
import { encodeRecord, RecordFields, recordShape, recordSize, tupleOf } from '../../../engine/format/record';

const variable = { fixedLength: 0, nullable: false, long: false };
const before = ({ page }, length) => page.toString('hex', 0, length);

test('a compact record lists its lengths backwards', () => {
  const record = encodeRecord(
    recordShape(true, [variable, variable, variable], 1),
    tupleOf(['aaaa', 'bbb', 'd'].map((text) => Buffer.from(text))),
  );
  expect(before(record, 3)).toBe('010304');
  expect(record.origin).toBe(3 + 5);
});

test('a redundant record lists the ends of its fields backwards', () => {
  const fields = [6, 6, 7, 4, 3, 10, 1].map((length) => Buffer.alloc(length));
  const record = encodeRecord(
    recordShape(
      false,
      fields.map(() => variable),
      1,
    ),
    tupleOf(fields),
  );
  expect(before(record, 7)).toBe('25241a17130c06');
  expect(record.origin).toBe(7 + 6);
});

test('any record reads back as it was written', () => {
  const field = fc
    .record({
      length: fc.integer({ min: 0, max: 400 }),
      fixed: fc.boolean(),
      nullable: fc.boolean(),
      isNull: fc.boolean(),
      external: fc.boolean(),
    })
    .map(({ length, fixed, nullable, isNull, external }) => ({
      shape: { fixedLength: fixed ? length : 0, nullable, long: length > 255 || external },
      value: nullable && isNull ? null : Buffer.alloc(length, length),
      external: external && !fixed && !(nullable && isNull),
    }));
  const property = fc.property(fc.boolean(), fc.array(field, { minLength: 1, maxLength: 30 }), (compact, fields) => {
    const shape = recordShape(
      compact,
      fields.map((one) => one.shape),
      1,
    );
    const external = [...fields.keys()].filter((at) => fields[at].external);
    const tuple = { fields: fields.map((one) => one.value), external, infoBits: 0 };
    const { page, origin } = encodeRecord(shape, tuple);
    const located = new RecordFields().parse(page, origin, shape);
    expect(located.copyFields()).toEqual(tuple.fields);
    expect([...fields.keys()].filter((at) => located.isExternal(at))).toEqual(external);
    expect([located.first, located.size]).toEqual([0, recordSize(shape, tuple)]);
  });
  fc.assert(property, { seed: 1 });
});

test.each([
  [0x7f, '7f'],
  [0x80, '8080'],
  [0x3fff, 'bfff'],
  [0x4000, 'c04000'],
  [0x20_0000, 'e0200000'],
  [0x1000_0000, 'f010000000'],
  [0xffff_ffff, 'f0ffffffff'],
  [2 ** 40 + 5, 'ff810005'],
])('%i is compressed to %s', (value, hex) => {
  const { buffer, length } = new ByteWriter().muchCompressed(value);
  expect(buffer.toString('hex', 0, length)).toBe(hex);
  expect(new ByteReader(buffer).muchCompressed()).toBe(value);
});
