import { createCipheriv, createDecipheriv, createHash } from 'node:crypto';
import { crc32, deflateSync, inflateSync } from 'node:zlib';
import { makeType } from '../../../values/column-type';
import { bytesReader } from '../../../values/convert-string';
import { keepsAscii } from '../../../values/reusing-encoder';
import type { Compiled } from '../compiled';
import { asBytes, asCount, type Operand, strictly, through } from '../operands';
import { define, type FunctionDefinition, type FunctionTable, INTEGER, returning } from './definition';
import { byteLengthOf, madeBytes, madeText } from './encoding';

const AES_BYTES = 16;
const LENGTH_BYTES = 4;
const LENGTH_MASK = 0x3fffffff;

/** Bytes, or a text that is all ASCII. */
type Hashed = Buffer | string;

/** Buffers for long texts would pile up to tens of megabytes before the garbage collector frees them. */
function asHashed(source: Compiled): Operand<Hashed> {
  if (!keepsAscii(source.type)) return asBytes(source);
  const encode = bytesReader(source.type);
  return through(source, (value) => {
    const text = value as string;
    return Buffer.byteLength(text) === text.length ? text : encode(text);
  });
}

function digest(algorithm: string, bytes: Hashed): Buffer {
  const hash = createHash(algorithm);
  return (typeof bytes === 'string' ? hash.update(bytes, 'latin1') : hash.update(bytes)).digest();
}

function hashing(length: number, compute: (bytes: Hashed) => string): FunctionDefinition {
  return define(1, ({ args, context }) => madeText(length, strictly([asHashed(args[0])], compute), context));
}

/** MySQL's default mode, with its way of folding a key of any length into one block. Null if the padding is wrong. */
function aes(decrypts: boolean, data: Buffer, password: Buffer): Buffer | null {
  const key = Buffer.alloc(AES_BYTES);
  password.forEach((byte, at) => (key[at % AES_BYTES] ^= byte));
  const cipher = decrypts ? createDecipheriv('aes-128-ecb', key, null) : createCipheriv('aes-128-ecb', key, null);
  try {
    return Buffer.concat([cipher.update(data), cipher.final()]);
  } catch {
    return null;
  }
}

/** The length, then zlib's stream; a dot protects a last byte that would be taken for padding. */
function compress(bytes: Buffer): Buffer {
  if (bytes.length === 0) return bytes;
  const head = Buffer.alloc(LENGTH_BYTES);
  head.writeUInt32LE(bytes.length);
  const stream = deflateSync(bytes);
  return Buffer.concat([head, stream, Buffer.from(stream.at(-1) === 0x20 ? '.' : '')]);
}

const uncompressedLength = (bytes: Buffer): number =>
  bytes.length <= LENGTH_BYTES ? 0 : bytes.readUInt32LE() & LENGTH_MASK;

function uncompress(bytes: Buffer, limit: number): Buffer | null {
  if (bytes.length === 0) return bytes;
  try {
    return inflateSync(bytes.subarray(LENGTH_BYTES), { maxOutputLength: Math.min(uncompressedLength(bytes), limit) });
  } catch {
    return null;
  }
}

function sha2(bytes: Hashed, bits: number): string | null {
  return [0, 224, 256, 384, 512].includes(bits) ? digest(`sha${bits || 256}`, bytes).toString('hex') : null;
}

export const DIGEST_FUNCTIONS: FunctionTable = {
  MD5: hashing(32, (bytes) => digest('md5', bytes).toString('hex')),
  'SHA SHA1': hashing(40, (bytes) => digest('sha1', bytes).toString('hex')),
  PASSWORD: hashing(41, (bytes) =>
    bytes.length === 0 ? '' : `*${digest('sha1', digest('sha1', bytes)).toString('hex').toUpperCase()}`,
  ),
  SHA2: define(2, ({ args, context }) =>
    madeText(128, strictly([asHashed(args[0]), asCount(args[1], context)], sha2), context),
  ),
  CRC32: define(1, ({ args }) =>
    returning(
      makeType('bigint', { length: 10, unsigned: true }),
      strictly([asBytes(args[0])], (bytes) => crc32(bytes)),
    ),
  ),
  // The third argument is an initial vector, which this mode does not use.
  'AES_ENCRYPT AES_DECRYPT': define([2, 3], ({ name, args }) =>
    madeBytes(
      byteLengthOf(args[0]) + AES_BYTES,
      strictly([asBytes(args[0]), asBytes(args[1])], (data, key) => aes(name === 'AES_DECRYPT', data, key)),
    ),
  ),
  COMPRESS: define(1, ({ args }) => madeBytes(2 * byteLengthOf(args[0]) + 16, strictly([asBytes(args[0])], compress))),
  UNCOMPRESS: define(1, ({ args, context }) =>
    madeBytes(
      2 ** 24,
      strictly([asBytes(args[0])], (bytes) => uncompress(bytes, context.variables.maxAllowedPacket)),
    ),
  ),
  UNCOMPRESSED_LENGTH: define(1, ({ args }) => returning(INTEGER, strictly([asBytes(args[0])], uncompressedLength))),
};
