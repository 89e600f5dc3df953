import { CorruptionError } from '../../common/errors';
import { decimalByteLength, decimalCodec } from '../codecs/decimal';
import { unpackClock, unpackDateTime } from '../codecs/temporal';
import { FieldType } from '../field-type';
import { isInlined, JsonType, LITERALS, MICROSECOND_BITS } from './binary-layout';
import { JsonDocument, type JsonNode, type JsonOpaque, MAX_JSON_DEPTH } from './document';

const DATE_KINDS: Record<number, 'date' | 'datetime' | 'timestamp'> = {
  [FieldType.Date]: 'date',
  [FieldType.DateTime]: 'datetime',
  [FieldType.Timestamp]: 'timestamp',
};

const corrupt = (): CorruptionError => new CorruptionError('The JSON binary value contains invalid data.');

function opaqueOf(fieldType: number, data: Buffer): JsonOpaque {
  if (fieldType === FieldType.Decimal) {
    const [precision, scale] = data;
    if (!(scale <= precision) || decimalByteLength(precision, scale) > data.length - 2) throw corrupt();
    return { opaque: 'decimal', value: decimalCodec(precision, scale).decode(data, 2, data.length) };
  }
  const dateKind = DATE_KINDS[fieldType];
  if (!dateKind && fieldType !== FieldType.Time) return { opaque: 'bytes', fieldType, value: Buffer.from(data) };
  const packed = data.readBigInt64LE();
  const size = packed < 0n ? -packed : packed;
  const seconds = Number(size >> MICROSECOND_BITS);
  const microsecond = Number(BigInt.asUintN(Number(MICROSECOND_BITS), size));
  if (dateKind) return { opaque: dateKind, value: unpackDateTime(seconds, microsecond) };
  return { opaque: 'time', value: (packed < 0n ? -1 : 1) * (unpackClock(seconds) + microsecond) };
}

class JsonReader {
  /** Entries may point anywhere, so a damaged document could otherwise expand without bound. */
  private bytesLeft: number;

  constructor(private readonly bytes: Buffer) {
    this.bytesLeft = bytes.length;
  }

  value(type: number, at: number, depth: number): JsonNode {
    const { bytes } = this;
    switch (type) {
      case JsonType.Literal:
        if (!(bytes[at] < LITERALS.length)) throw corrupt();
        return LITERALS[bytes[at]];
      case JsonType.Int16:
        return BigInt(bytes.readInt16LE(at));
      case JsonType.Uint16:
        return BigInt(bytes.readUInt16LE(at));
      case JsonType.Int32:
        return BigInt(bytes.readInt32LE(at));
      case JsonType.Uint32:
        return BigInt(bytes.readUInt32LE(at));
      case JsonType.Int64:
        return bytes.readBigInt64LE(at);
      case JsonType.Uint64:
        return bytes.readBigUInt64LE(at);
      case JsonType.Double:
        if (!Number.isFinite(bytes.readDoubleLE(at))) throw corrupt();
        return bytes.readDoubleLE(at);
      case JsonType.String:
        return this.sized(at).toString();
      case JsonType.Opaque:
        return opaqueOf(bytes[at], this.sized(at + 1));
      default:
        if (!(type <= JsonType.LargeArray) || depth >= MAX_JSON_DEPTH) throw corrupt();
        return this.container(type <= JsonType.LargeObject, type & 1 ? 4 : 2, at, depth + 1);
    }
  }

  private take(start: number, length: number): Buffer {
    this.bytesLeft -= length;
    if (this.bytesLeft < 0 || !(start + length <= this.bytes.length)) throw corrupt();
    return this.bytes.subarray(start, start + length);
  }

  private sized(at: number): Buffer {
    let length = 0;
    for (let weight = 1, more = true; more; weight *= 128, at++) {
      length += (this.bytes.readUInt8(at) & 0x7f) * weight;
      more = this.bytes[at] >= 0x80;
    }
    return this.take(at, length);
  }

  private container(isObject: boolean, word: number, start: number, depth: number): JsonNode {
    const { bytes } = this;
    const count = bytes.readUIntLE(start, word);
    const keyEntries = start + 2 * word;
    const valueEntries = keyEntries + (isObject ? count * (word + 2) : 0);
    this.take(valueEntries, count * (word + 1));
    const values = Array.from({ length: count }, (_, index) => {
      const entry = valueEntries + index * (word + 1);
      const type = bytes[entry];
      return this.value(type, isInlined(type, word) ? entry + 1 : start + bytes.readUIntLE(entry + 1, word), depth);
    });
    if (!isObject) return values;
    return new Map(
      values.map((value, index) => {
        const entry = keyEntries + index * (word + 2);
        return [this.take(start + bytes.readUIntLE(entry, word), bytes.readUInt16LE(entry + word)).toString(), value];
      }),
    );
  }
}

/** No bytes at all, which a NOT NULL column gets by default, read as JSON's null. */
export function decodeJson(bytes: Buffer, start: number, end: number): JsonDocument {
  if (start === end) return new JsonDocument(null);
  try {
    return new JsonDocument(new JsonReader(bytes.subarray(start, end)).value(bytes[start], 1, 0));
  } catch (error) {
    throw error instanceof RangeError ? corrupt() : error;
  }
}
