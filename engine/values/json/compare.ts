import { Decimal } from '../decimal';
import { isOpaque, type JsonNode, type JsonOpaque, sortedMembers } from './document';
import { jsonText } from './print';

/** Values of different kinds compare by kind alone, in this order. */
const Rank = {
  Null: 0,
  Number: 1,
  String: 2,
  Object: 3,
  Array: 4,
  Boolean: 5,
  Date: 6,
  Time: 7,
  DateTime: 8,
  Bytes: 9,
} as const;

const OPAQUE_RANKS: Record<JsonOpaque['opaque'], number> = {
  decimal: Rank.Number,
  date: Rank.Date,
  time: Rank.Time,
  datetime: Rank.DateTime,
  timestamp: Rank.DateTime,
  bytes: Rank.Bytes,
};

function rankOf(node: JsonNode): number {
  if (node === null) return Rank.Null;
  if (typeof node === 'string') return Rank.String;
  if (typeof node === 'boolean') return Rank.Boolean;
  if (typeof node !== 'object') return Rank.Number;
  if (isOpaque(node)) return OPAQUE_RANKS[node.opaque];
  return Array.isArray(node) ? Rank.Array : Rank.Object;
}

/** The exact value of any JSON number; undefined for other nodes. */
export function jsonDecimal(node: JsonNode): Decimal | undefined {
  if (typeof node === 'bigint') return Decimal.fromInteger(node);
  if (typeof node === 'number') return Decimal.fromDouble(node);
  return isOpaque(node) && node.opaque === 'decimal' ? node.value : undefined;
}

function compareLists(a: JsonNode[], b: JsonNode[]): number {
  for (let at = 0; at < a.length && at < b.length; at++) {
    const order = compareJson(a[at], b[at]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

export function compareJson(a: JsonNode, b: JsonNode): number {
  const rank = rankOf(a);
  if (rank !== rankOf(b)) return rank - rankOf(b);
  if (rank === Rank.Number) return jsonDecimal(a)!.compare(jsonDecimal(b)!);
  if (typeof a === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b as string));
  if (Array.isArray(a)) return compareLists(a, b as JsonNode[]);
  if (a instanceof Map && b instanceof Map) {
    return a.size - b.size || compareLists(sortedMembers(a).flat(), sortedMembers(b).flat());
  }
  if (!isOpaque(a) || !isOpaque(b)) return Number(a) - Number(b);
  if (a.opaque === 'time') return a.value - (b.value as number);
  if (a.opaque === 'bytes') return Buffer.compare(a.value, b.value as Buffer);
  return jsonText(a).localeCompare(jsonText(b));
}

/** The same for two documents exactly if they compare equal. */
export function jsonKey(node: JsonNode): string {
  if (Array.isArray(node)) return `[${node.map(jsonKey).join()}]`;
  if (node instanceof Map) return `{${sortedMembers(node).flat().map(jsonKey).join()}}`;
  return jsonDecimal(node)?.trimmed().toString() ?? `${rankOf(node)}:${jsonText(node)}`;
}
