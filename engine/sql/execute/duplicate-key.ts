import type { OpenTable } from '../../catalog/open-table';
import type { SqlError } from '../../common/errors';
import type { DuplicateKeyError } from '../../table/errors';
import { codecFor } from '../../values/codec';
import type { ValueContext } from '../../values/context';
import { toText } from '../../values/text';
import { duplicateEntry } from './errors';

const MAX_ENTRY_TEXT = 64;

/** Error 1062 with the key's values as text. */
export function duplicateKeyMessage(
  { index, key }: DuplicateKeyError,
  open: Pick<OpenTable, 'schema' | 'redundant'>,
  session: ValueContext,
): SqlError {
  const parts = key.map((bytes, at) => {
    const type = open.schema.columns[index.layout.fields[at].column]?.type;
    if (!bytes || !type) return 'NULL';
    const text = toText(codecFor(type, { redundant: open.redundant, session }).decode(bytes, 0, bytes.length), type);
    return typeof text === 'string' ? text : text.toString('latin1').replace(/[^ -~]/g, escapeByte);
  });
  return duplicateEntry(parts.join('-').slice(0, MAX_ENTRY_TEXT), index.name);
}

const escapeByte = (byte: string): string => `\\x${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
