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

export interface JsonStyle {
  /** Gives each member a line of its own, indented from this. */
  indent?: string;
  /** Writes a whole double as `1.0`, as MySQL 8 does. MySQL 5.7 writes `1`. */
  markDoubles?: boolean;
}

export function jsonText(node: JsonNode, style: JsonStyle = {}): string {
  if (typeof node === 'string') return JSON.stringify(node);
  if (typeof node === 'number')
    return style.markDoubles ? doubleText(node).replace(/^-?\d+$/, '$&.0') : doubleText(node);
  if (typeof node !== 'object' || node === null) return String(node);
  if (isOpaque(node)) return node.opaque === 'decimal' ? opaqueText(node) : `"${opaqueText(node)}"`;

  const { indent } = style;
  const inner = indent === undefined ? style : { ...style, indent: `${indent}  ` };
  const [open, close] = Array.isArray(node) ? '[]' : '{}';
  const parts = Array.isArray(node)
    ? node.map((element) => jsonText(element, inner))
    : sortedMembers(node).map(([key, value]) => `${JSON.stringify(key)}: ${jsonText(value, inner)}`);
  if (indent === undefined || parts.length === 0) return `${open}${parts.join(', ')}${close}`;
  return `${open}\n${inner.indent}${parts.join(`,\n${inner.indent}`)}\n${indent}${close}`;
}
