import { timeText } from '../datetime';
import { doubleText } from '../real-text';
import { isOpaque, type JsonNode, type JsonOpaque, sortedMembers } from './document';

/** Base64 as MySQL writes it, in lines of 76. */
export function base64Lines(bytes: Buffer): string {
  return bytes.toString('base64').replace(/.{76}(?=.)/g, '$&\n');
}

function opaqueText(node: JsonOpaque): string {
  switch (node.opaque) {
    case 'decimal':
      return node.value.toString();
    case 'date':
      return node.value.dateText();
    case 'time':
      return timeText(node.value, 6);
    case 'bytes':
      return `base64:type${node.fieldType}:${base64Lines(node.value)}`;
    default:
      return node.value.toString(6);
  }
}

/** As `jsonText`, but a string, date or time without its quotes. */
export function unquotedText(node: JsonNode): string {
  if (typeof node === 'string') return node;
  return isOpaque(node) ? opaqueText(node) : jsonText(node);
}

/** MySQL's text of a document: on one line, or, given the indentation to start from, a line for each member. */
export function jsonText(node: JsonNode, indent?: string): string {
  if (typeof node === 'string') return JSON.stringify(node);
  if (typeof node === 'number') return doubleText(node).replace(/^-?\d+$/, '$&.0');
  if (typeof node !== 'object' || node === null) return String(node);
  if (isOpaque(node)) return node.opaque === 'decimal' ? opaqueText(node) : `"${opaqueText(node)}"`;

  const inner = indent === undefined ? undefined : `${indent}  `;
  const [open, close] = Array.isArray(node) ? '[]' : '{}';
  const parts = Array.isArray(node)
    ? node.map((element) => jsonText(element, inner))
    : sortedMembers(node).map(([key, value]) => `${JSON.stringify(key)}: ${jsonText(value, inner)}`);
  if (inner === undefined || parts.length === 0) return `${open}${parts.join(', ')}${close}`;
  return `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}
