import { SqlError } from '../../common/errors';
import { decimalCodec } from '../codecs/decimal';
import { packClock, packDateTime } from '../codecs/temporal';
import { MAX_BIGINT } from '../column-type';
import { SECOND, splitTime } from '../datetime';
import { jsonTooDeep } from '../errors';
import { FIELD_TYPES } from '../field-type';
import { isInlined, JsonType, LITERALS, MICROSECOND_BITS } from './binary-layout';
import { isOpaque, type JsonDocument, type JsonNode, type JsonOpaque, MAX_JSON_DEPTH, sortedMembers } from './document';

interface Encoded {
  type: number;
  bytes: Buffer;
}

const MAX_SMALL = 0xffff;

function int64(value: bigint): Buffer {
  const bytes = Buffer.allocUnsafe(8);
  bytes.writeBigUInt64LE(BigInt.asUintN(64, value));
  return bytes;
}

function sized(content: Buffer): Buffer {
  const head: number[] = [];
  let rest = content.length;
  for (; rest >= 0x80; rest >>>= 7) head.push((rest & 0x7f) | 0x80);
  return Buffer.concat([Buffer.of(...head, rest), content]);
}

function opaqueBytes(node: JsonOpaque): Buffer {
  const packed = (seconds: number, microsecond: number): bigint =>
    (BigInt(seconds) << MICROSECOND_BITS) + BigInt(microsecond);
  switch (node.opaque) {
    case 'bytes':
      return node.value;
    case 'decimal': {
      const { scale, wholeDigits } = node.value;
      const precision = Math.max(wholeDigits, 1) + scale;
      return Buffer.concat([Buffer.of(precision, scale), decimalCodec(precision, scale).encode(node.value)]);
    }
    case 'time':
      return int64(
        BigInt(Math.sign(node.value)) * packed(packClock(splitTime(node.value)), Math.abs(node.value) % SECOND),
      );
    default:
      return int64(packed(packDateTime(node.value), node.value.microsecond));
  }
}

function encodeInteger(value: bigint): Encoded {
  const bytes = int64(value);
  if (BigInt.asIntN(16, value) === value) return { type: JsonType.Int16, bytes: bytes.subarray(0, 2) };
  if (BigInt.asIntN(32, value) === value) return { type: JsonType.Int32, bytes: bytes.subarray(0, 4) };
  return { type: value > MAX_BIGINT ? JsonType.Uint64 : JsonType.Int64, bytes };
}

function layOut(keys: Buffer[], values: Encoded[], word: number): Buffer | undefined {
  const headSize = 2 * word + keys.length * (word + 2) + values.length * (word + 1);
  const outside = [...keys, ...values.filter(({ type }) => !isInlined(type, word)).map(({ bytes }) => bytes)];
  const size = outside.reduce((sum, bytes) => sum + bytes.length, headSize);
  if (word === 2 && size > MAX_SMALL) return undefined;

  const bytes = Buffer.alloc(size);
  let entry = bytes.writeUIntLE(size, bytes.writeUIntLE(values.length, 0, word), word);
  let free = headSize;
  for (const key of keys) {
    if (key.length > MAX_SMALL)
      throw new SqlError(3151, '22032', 'The JSON object contains a key name that is too long.');
    entry = bytes.writeUInt16LE(key.length, bytes.writeUIntLE(free, entry, word));
    free += key.copy(bytes, free);
  }
  for (const value of values) {
    bytes[entry++] = value.type;
    if (value.type === JsonType.Int16) bytes.writeIntLE(value.bytes.readInt16LE(), entry, word);
    else if (isInlined(value.type, word)) value.bytes.copy(bytes, entry);
    else {
      bytes.writeUIntLE(free, entry, word);
      free += value.bytes.copy(bytes, free);
    }
    entry += word;
  }
  return bytes;
}

function encodeNode(node: JsonNode, depth: number): Encoded {
  if (node === null || typeof node === 'boolean')
    return { type: JsonType.Literal, bytes: Buffer.of(LITERALS.indexOf(node)) };
  if (typeof node === 'bigint') return encodeInteger(node);
  if (typeof node === 'string') return { type: JsonType.String, bytes: sized(Buffer.from(node)) };
  if (typeof node === 'number') {
    const bytes = Buffer.allocUnsafe(8);
    bytes.writeDoubleLE(node);
    return { type: JsonType.Double, bytes };
  }
  if (isOpaque(node)) {
    const fieldType = node.opaque === 'bytes' ? node.fieldType : FIELD_TYPES[node.opaque];
    return { type: JsonType.Opaque, bytes: Buffer.concat([Buffer.of(fieldType), sized(opaqueBytes(node))]) };
  }
  if (depth >= MAX_JSON_DEPTH) throw jsonTooDeep();
  const members = Array.isArray(node) ? [] : sortedMembers(node);
  const keys = members.map(([key]) => Buffer.from(key));
  const values = (Array.isArray(node) ? node : members.map(([, value]) => value)).map((value) =>
    encodeNode(value, depth + 1),
  );
  const smallType = Array.isArray(node) ? JsonType.SmallArray : JsonType.SmallObject;
  const small = layOut(keys, values, 2);
  return small ? { type: smallType, bytes: small } : { type: smallType + 1, bytes: layOut(keys, values, 4)! };
}

export function encodeJson({ root }: JsonDocument): Buffer {
  const { type, bytes } = encodeNode(root, 0);
  return Buffer.concat([Buffer.of(type), bytes]);
}
