import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CorruptionError } from '../../../engine/common/errors';
import { assigner } from '../../../engine/values/assign';
import { charsetByName, decodeAll } from '../../../engine/values/charset';
import { codecFor } from '../../../engine/values/codec';
import { collationById, collationByName } from '../../../engine/values/collation';
import { type ColumnType, decimalType, integerRange, makeType, varchar } from '../../../engine/values/column-type';
import { presentComparator } from '../../../engine/values/compare';
import { QUIET_CONTEXT } from '../../../engine/values/context';
import { DateTime, MAX_TIME } from '../../../engine/values/datetime';
import { Decimal } from '../../../engine/values/decimal';
import { decodeJson } from '../../../engine/values/json/decode';
import { jsonText } from '../../../engine/values/json/print';
import { deserializeValues, serializeValues } from '../../../engine/values/serialize';
import { storedComparator } from '../../../engine/values/stored-order';
import { storedTypeOf } from '../../../engine/values/stored-type';
import { toText } from '../../../engine/values/text';
import { type Present, toInteger } from '../../../engine/values/value';

const RUNS = { seed: 1, numRuns: 300 };
const fromText = (text: string, type: ColumnType) =>
  assigner(varchar(0), type, 'c', { ...QUIET_CONTEXT, strictWrite: true })(text)!;
const decode = (type: ColumnType, bytes: Buffer) => codecFor(type).decode(bytes, 0, bytes.length);

test.each([
  [makeType('int'), '-1', '7fffffff'],
  [makeType('bigint', { unsigned: true }), '18446744073709551615', 'ffffffffffffffff'],
  [decimalType(14, 4), '1234567890.1234', '810dfb38d204d2'],
  [decimalType(14, 4), '-1234567890.1234', '7ef204c72dfb2d'],
  [makeType('double'), '1.5', '000000000000f83f'],
  [makeType('year'), '2024', '7c'],
  [makeType('date'), '2024-02-29', '8fd05d'],
  [makeType('datetime', { scale: 3 }), '2024-02-29 10:11:12.500', '99b2baa2cc1388'],
  [makeType('timestamp'), '2038-01-19 03:14:07', '7fffffff'],
  [makeType('time', { scale: 2 }), '-00:00:01.10', '7ffffef6'],
  [makeType('datetime', { oldTemporal: true }), '2006-02-15 04:34:33', '8000123ea1fde569'],
  [makeType('time', { oldTemporal: true }), '-12:34:56', '7e1dc0'],
  [makeType('char', { length: 4 }), 'é', 'c3a92020'],
  [makeType('set', { members: ['a', 'b', 'c'] }), 'a,c', '05'],
  [makeType('json'), '{"a": [1, "x"]}', '00010018000b000100020c006102000c000501000c0a000178'],
])('$0.kind $1 is stored as $2', (type, text, hex) => {
  expect(codecFor(type).encode(fromText(text, type)).toString('hex')).toBe(hex);
  expect(toText(decode(type, Buffer.from(hex, 'hex')), type)).toBe(text);
});

describe('stored bytes come back as the value, and sort as it does', () => {
  const integers = (kind: 'mediumint' | 'bigint', unsigned: boolean): [ColumnType, fc.Arbitrary<Present>] => {
    const { min, max } = integerRange(kind, unsigned);
    return [makeType(kind, { unsigned }), fc.bigInt(BigInt(min), BigInt(max)).map(toInteger)];
  };
  const words = (alphabet: string) => fc.string({ unit: fc.constantFrom(...alphabet), maxLength: 4 });
  const text = (collation: string, alphabet: string): [ColumnType, fc.Arbitrary<Present>] => [
    varchar(9, collationByName(collation)!.id),
    words(alphabet),
  ];

  test.each([
    integers('mediumint', false),
    integers('bigint', false),
    integers('bigint', true),
    [decimalType(30, 11), fc.bigInt(1n - 10n ** 30n, 10n ** 30n - 1n).map((units) => new Decimal(units, 11))],
    [makeType('double'), fc.double({ noNaN: true })],
    [makeType('time', { scale: 6 }), fc.integer({ min: -MAX_TIME, max: MAX_TIME })],
    [
      makeType('datetime', { scale: 6 }),
      fc.tuple(fc.integer({ min: 0, max: 2e11 }), fc.nat(999_999)).map((parts) => DateTime.fromEpochSeconds(...parts)),
    ],
    ...['general_ci', 'bin', 'unicode_ci', 'unicode_520_ci'].map((name) =>
      text(`utf8mb4_${name}`, 'aAsßé \t\0\u00a0枪\uffee🙂🙃'),
    ),
    text('latin1_swedish_ci', 'aAåzZ€ \t'),
    text('gbk_chinese_ci', 'aA 步枪啊\t'),
  ] as [ColumnType, fc.Arbitrary<Present>][])('$0.kind $0.collation', (type, values) => {
    const { mtype, prtype } = storedTypeOf(type, true);
    const compareStored = storedComparator(mtype, prtype);
    const property = fc.property(values, values, (a, b) => {
      const [left, right] = [a, b].map((value) => codecFor(type).encode(value));
      expect(decode(type, left)).toEqual(a);
      expect(deserializeValues(serializeValues([a, null, b]))).toEqual([a, null, b]);
      expect(Math.sign(compareStored(left, 0, left.length, right, 0, right.length)) || 0).toBe(
        Math.sign(presentComparator(type)(a, b)) || 0,
      );
    });
    fc.assert(property, RUNS);
  });
});

test.each(['utf8mb4', 'utf8', 'latin1', 'ascii', 'gbk'])('any bytes survive as %s text', (name) => {
  const charset = charsetByName(name)!;
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => charset.encode(decodeAll(charset, Buffer.from(bytes))).equals(bytes)),
    RUNS,
  );
});

test.each([
  [1, 'a4a4a4e5', '中文'],
  [13, '93fa967b', '日本'],
  [51, 'cce8f0', 'Мир'],
  [54, 'd83dde42', '🙂'],
  [248, '9439fc36', '😀'],
  [255, 'c3a9', 'é'],
  [1032, 'e9', 'é'],
  [2304, 'c3a9', 'é'],
])('text in collation %i is read', (id, hex, text) => {
  expect(decode(varchar(9, collationById(id)!.id), Buffer.from(hex, 'hex'))).toBe(text);
});

test('a document too large for 16-bit offsets comes back', () => {
  const type = makeType('json');
  const text = `{"a": [-5, 70000, "${'x'.repeat(70_000)}", 1.5], "bb": null}`;
  expect(toText(decode(type, codecFor(type).encode(fromText(text, type))), type)).toBe(text);
});

test('damaged binary JSON is read or refused, and nothing else', () => {
  const type = makeType('json');
  const sound = codecFor(type).encode(fromText('{"a": [1, 2.5, "x", [true, {"k": 99999999999}]], "bb": "text"}', type));
  let refused = 0;
  for (let at = 0; at < sound.length; at++) {
    for (const byte of [0, 1, 2, 15, 0x7f, 0xff]) {
      try {
        jsonText(decodeJson(Buffer.from(sound).fill(byte, at, at + 1), 0, sound.length).root);
      } catch (error) {
        expect(error).toBeInstanceOf(CorruptionError);
        refused++;
      }
    }
  }
  expect(refused).toBeGreaterThan(50);
});
