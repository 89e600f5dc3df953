import type { DateTime } from '../datetime';
import type { Decimal } from '../decimal';

/** A SQL value that JSON text has no spelling for, kept with its type. */
export type JsonOpaque =
  | { readonly opaque: 'decimal'; readonly value: Decimal }
  | { readonly opaque: 'date' | 'datetime' | 'timestamp'; readonly value: DateTime }
  | { readonly opaque: 'time'; readonly value: number }
  | { readonly opaque: 'bytes'; readonly fieldType: number; readonly value: Buffer };

export type JsonObject = Map<string, JsonNode>;

/** A bigint is a JSON integer and a number a JSON double: MySQL keeps the two apart. */
export type JsonNode = null | boolean | bigint | number | string | JsonOpaque | JsonNode[] | JsonObject;

export const MAX_JSON_DEPTH = 100;

/** Wraps the root, so that JSON's null and strings are not taken for SQL's. */
export class JsonDocument {
  constructor(readonly root: JsonNode) {}
}

export function isOpaque(node: JsonNode): node is JsonOpaque {
  return typeof node === 'object' && node !== null && 'opaque' in node;
}

/** An object's members as MySQL stores and prints them: shorter keys first, then by their UTF-8 bytes. */
export function sortedMembers(object: JsonObject): [string, JsonNode][] {
  return [...object]
    .map((member) => ({ member, key: Buffer.from(member[0]) }))
    .sort((a, b) => a.key.length - b.key.length || Buffer.compare(a.key, b.key))
    .map(({ member }) => member);
}
