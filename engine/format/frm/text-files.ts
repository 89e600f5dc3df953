// A view's .frm file, and a database's db.opt: lines of `name=value`.
import { createHash } from 'node:crypto';
import type { DatabaseSchema, ViewSchema } from '../../schema/table-schema';
import { collationByName, collationOf, defaultCollationOf } from '../../values/collation';
import { damagedFrm } from './frm-reader';

const VIEW_SIGNATURE = 'TYPE=VIEW\n';
/** Each list is in the order of the numbers that stand for its items. */
const ALGORITHMS = ['UNDEFINED', 'TEMPTABLE', 'MERGE'] as const;
const CHECK_OPTIONS = ['NONE', 'LOCAL', 'CASCADED'] as const;
const ESCAPES: Record<string, string> = { '\\': '\\', '\n': 'n', '\0': '0', '\x1a': 'z', "'": "'" };
const UNESCAPES = new Map(Object.entries(ESCAPES).map(([char, code]) => [code, char]));

// The backslash comes first, so those that are added stay single.
const escape = (text: string): string =>
  Object.entries(ESCAPES).reduce((escaped, [char, code]) => escaped.replaceAll(char, `\\${code}`), text);
const unescape = (text = ''): string => text.replace(/\\(.)/g, (_, code: string) => UNESCAPES.get(code) ?? code);

function encodeLines(entries: Record<string, string | number>): string {
  return Object.entries(entries)
    .map(([name, value]) => `${name}=${value}\n`)
    .join('');
}

function decodeLines(file: Buffer): Partial<Record<string, string>> {
  const lines = file
    .toString()
    .split('\n')
    .filter((line) => line.includes('='));
  return Object.fromEntries(lines.map((line) => [line.slice(0, line.indexOf('=')), line.slice(line.indexOf('=') + 1)]));
}

export const VIEW_SIGNATURE_LENGTH = VIEW_SIGNATURE.length;

export function isViewFile(start: Buffer): boolean {
  return start.toString('latin1', 0, VIEW_SIGNATURE_LENGTH) === VIEW_SIGNATURE;
}

export function encodeViewFile(view: ViewSchema, createdAt: Date): Buffer {
  const lines = encodeLines({
    query: escape(view.query),
    md5: createHash('md5').update(view.query).digest('hex'),
    updatable: Number(view.updatable),
    algorithm: ALGORITHMS.indexOf(view.algorithm),
    definer_user: view.definer.user.replaceAll('\n', ' '),
    definer_host: view.definer.host.replaceAll('\n', ' '),
    suid: view.security === 'DEFINER' ? 1 : 0,
    with_check_option: CHECK_OPTIONS.indexOf(view.checkOption),
    timestamp: createdAt.toISOString().slice(0, 19).replace('T', ' '),
    'create-version': 1,
    source: escape(view.source),
    client_cs_name: view.clientCharset,
    connection_cl_name: view.connectionCollation,
    view_body_utf8: escape(view.query),
  });
  return Buffer.from(VIEW_SIGNATURE + lines);
}

export function decodeViewFile(file: Buffer): ViewSchema {
  const lines = decodeLines(file);
  if (!lines.query) throw damagedFrm('the view has no query');
  // The query is in its author's character set. Its copy in UTF-8 loses introducers, so it serves only where it must.
  const query = lines.query.includes('\ufffd') ? (lines.view_body_utf8 ?? lines.query) : lines.query;
  return {
    query: unescape(query),
    source: unescape(lines.source),
    algorithm: ALGORITHMS[Number(lines.algorithm)] ?? 'UNDEFINED',
    definer: { user: lines.definer_user ?? '', host: lines.definer_host ?? '' },
    security: lines.suid === '0' ? 'INVOKER' : 'DEFINER',
    checkOption: CHECK_OPTIONS[Number(lines.with_check_option)] ?? 'NONE',
    updatable: lines.updatable === '1',
    clientCharset: lines.client_cs_name ?? 'utf8',
    connectionCollation: lines.connection_cl_name ?? 'utf8_general_ci',
  };
}

export function encodeDatabaseOptions({ collationId }: DatabaseSchema): Buffer {
  const { name, charset } = collationOf({ collation: collationId });
  return Buffer.from(encodeLines({ 'default-character-set': charset.name, 'default-collation': name }));
}

/** Undefined if the file names no collation that we know. */
export function decodeDatabaseOptions(file: Buffer): DatabaseSchema | undefined {
  const lines = decodeLines(file);
  const collation =
    collationByName(lines['default-collation']?.trim() ?? '') ??
    defaultCollationOf(lines['default-character-set']?.trim() ?? '');
  return collation && { collationId: collation.id };
}
