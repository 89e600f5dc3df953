import { isIPv6 } from 'node:net';
import { BOOLEAN, isBytes, UNSIGNED_BIGINT } from '../../../values/column-type';
import type { Compiled } from '../compiled';
import { asBytes, asCount, asText, type Operand, strictly } from '../operands';
import { define, type FunctionDefinition, type FunctionTable, returning } from './definition';
import { madeBytes, madeText } from './encoding';

const MAPPED_PREFIX = '00000000000000000000ffff';
const COMPATIBLE_PREFIX = '000000000000000000000000';

/** Also reads the short forms, in which the last number is the last byte: 127.1. */
function ipv4Number(text: string): number | null {
  const parts = text.split('.').map(Number);
  if (!/^(\d*\.){0,3}\d+$/.test(text) || parts.some((part) => part > 255)) return null;
  const last = parts.pop()!;
  return parts.reduce((sum, part, at) => sum + part * 256 ** (3 - at), last);
}

function ipv4Bytes(text: string): Buffer | null {
  return /^(\d{1,3}\.){3}\d{1,3}$/.test(text) && ipv4Number(text) !== null
    ? Buffer.from(text.split('.').map(Number))
    : null;
}

function ipv6Bytes(text: string): Buffer | null {
  if (!isIPv6(text) || text.includes('%')) return null;
  const digits = (groups = ''): string =>
    groups
      .split(':')
      .map((group) => ipv4Bytes(group)?.toString('hex') ?? (group && group.padStart(4, '0')))
      .join('');
  const [head, tail] = text.split('::');
  return Buffer.from(digits(head) + digits(tail).padStart(32 - digits(head).length, '0'), 'hex');
}

function addressText(bytes: Buffer): string | null {
  if (bytes.length !== 16) return bytes.length === 4 ? bytes.join('.') : null;
  const prefix = bytes.toString('hex', 0, 12);
  if (prefix === MAPPED_PREFIX) return `::ffff:${bytes.subarray(12).join('.')}`;
  if (prefix === COMPATIBLE_PREFIX && bytes.readUInt16BE(12) !== 0) return `::${bytes.subarray(12).join('.')}`;
  const full = Array.from({ length: 8 }, (_, at) => bytes.readUInt16BE(2 * at).toString(16)).join(':');
  const runs = [...full.matchAll(/(?:^|:)0(?::0)*(?::|$)/g)];
  const zerosIn = (run: RegExpExecArray): number => run[0].replaceAll(':', '').length;
  const longest = runs.sort((a, b) => zerosIn(b) - zerosIn(a))[0];
  return longest ? `${full.slice(0, longest.index)}::${full.slice(longest.index + longest[0].length)}` : full;
}

const asAddress = (source: Compiled): Operand<Buffer> => (isBytes(source.type) ? asBytes(source) : () => null);

function test<T>(read: (source: Compiled) => Operand<T>, holds: (value: T) => boolean): FunctionDefinition {
  return define(1, ({ args }) => {
    const result = strictly([read(args[0])], (value) => Number(holds(value)));
    return returning(BOOLEAN, (row) => result(row) ?? 0, false);
  });
}

function dotted(number: number): string | null {
  return number < 0 || number > 0xffffffff ? null : [24, 16, 8, 0].map((shift) => (number >>> shift) & 255).join('.');
}

export const NETWORK_FUNCTIONS: FunctionTable = {
  INET_ATON: define(1, ({ args }) => returning(UNSIGNED_BIGINT, strictly([asText(args[0])], ipv4Number))),
  INET_NTOA: define(1, ({ args, context }) => madeText(31, strictly([asCount(args[0], context)], dotted), context)),
  INET6_ATON: define(1, ({ args }) =>
    madeBytes(
      16,
      strictly([asText(args[0])], (text) => ipv4Bytes(text) ?? ipv6Bytes(text)),
    ),
  ),
  INET6_NTOA: define(1, ({ args, context }) => madeText(39, strictly([asAddress(args[0])], addressText), context)),
  IS_IPV4: test(asText, (text) => ipv4Bytes(text) !== null),
  IS_IPV6: test(asText, (text) => ipv6Bytes(text) !== null),
  IS_IPV4_MAPPED: test(asAddress, (bytes) => bytes.length === 16 && bytes.toString('hex', 0, 12) === MAPPED_PREFIX),
  IS_IPV4_COMPAT: test(
    asAddress,
    (bytes) => bytes.length === 16 && bytes.toString('hex', 0, 12) === COMPATIBLE_PREFIX && bytes.readUInt32BE(12) > 1,
  ),
};
