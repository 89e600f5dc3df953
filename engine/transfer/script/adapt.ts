import { Lexer, type Token } from '../../sql/syntax/lexer';
import { collationByName } from '../../values/collation';

/** A definition that Innoscope can run, and a sentence for each thing that it lacks. */
export interface Adaptation {
  sql: string;
  changes: string[];
}

const SPATIAL_TYPE = /^(GEOMETRY(COLLECTION)?|(MULTI)?(POINT|LINESTRING|POLYGON))$/;
const REFUSED_INDEXES = ['FULLTEXT', 'SPATIAL'];
/** The Unicode collations of MySQL 8 and of MariaDB 10.10, which MySQL 5.7 lacks. */
const NEWER_COLLATION = /^(utf8(?:mb[34])?)_(?:0900|uca1400)_(ai_ci|as_ci|as_cs|bin)$/i;

function tokensOf(sql: string, sqlMode: ReadonlySet<string>): Token[] {
  const lexer = new Lexer(sql, sqlMode);
  const tokens: Token[] = [];
  for (let token = lexer.next(); token.kind !== 'end'; token = lexer.next()) tokens.push(token);
  return tokens;
}

/** For each token, how many parentheses enclose it; a parenthesis itself counts as outside. */
function depthsOf(tokens: Token[]): number[] {
  let depth = 0;
  return tokens.map(({ key }) => (key === '(' ? depth++ : key === ')' ? --depth : depth));
}

/** The table that a CREATE TABLE makes. */
export function createdTable(sql: string): string | undefined {
  const name =
    /^CREATE\s+(?:TEMPORARY\s+)?TABLE\s+(?:IF\s+NOT\s+EXISTS\s+)?(?:(?:`[^`]+`|[^\s`.(]+)\.)?(`[^`]+`|[^\s(]+)/i.exec(
      sql,
    )?.[1];
  return name?.replaceAll('`', '');
}

/** Marks the FULLTEXT and SPATIAL indexes of a CREATE or ALTER TABLE, each with the comma before it. */
function dropRefusedIndexes(tokens: Token[], dropped: Set<Token>, changes: string[]): void {
  const depths = depthsOf(tokens);
  tokens.forEach((token, at) => {
    const comma = tokens[at - 1]?.key === 'ADD' ? at - 2 : at - 1;
    if (!REFUSED_INDEXES.includes(token.key) || tokens[comma]?.key !== ',') return;
    const end = tokens.findIndex(
      (next, place) => place > at && (depths[place] < depths[at] || (depths[place] === depths[at] && next.key === ',')),
    );
    const clause = tokens.slice(comma, end < 0 ? undefined : end);
    const name = tokens.slice(at + 1).find(({ key }) => key !== 'KEY' && key !== 'INDEX');
    for (const part of clause) dropped.add(part);
    changes.push(`${token.key} index${name?.key === '(' ? '' : ` ${name?.text}`} left out`);
  });
}

function dropPartitions(tokens: Token[], dropped: Set<Token>, changes: string[]): void {
  const start = tokens.findIndex(({ key }, at) => key === 'PARTITION' && tokens[at + 1]?.key === 'BY');
  if (start < 0 || tokens[0].key !== 'CREATE') return;
  for (const token of tokens.slice(start)) dropped.add(token);
  changes.push('partitioning left out: all rows go into one table');
}

function nearestCollation({ kind, text }: Token): string | undefined {
  const [, charset, strength] = (kind === 'string' ? null : NEWER_COLLATION.exec(text)) ?? [];
  return charset && collationByName(`${charset}_${/ci$/i.test(strength) ? 'unicode_520_ci' : 'bin'}`)?.name;
}

/** Takes out of a refused definition what its rows do not depend on. Undefined if there is nothing of that kind. */
export function adaptDefinition(sql: string, sqlMode: ReadonlySet<string>): Adaptation | undefined {
  if (!/^(\/\*!\d*\s*)?(CREATE|ALTER|SET)\b/i.test(sql)) return undefined;
  const tokens = tokensOf(sql, sqlMode);
  const dropped = new Set<Token>();
  const changes: string[] = [];
  const definesTable = tokens.slice(0, 3).some(({ key }) => key === 'TABLE');
  if (definesTable) {
    dropRefusedIndexes(tokens, dropped, changes);
    dropPartitions(tokens, dropped, changes);
  }
  const kept = tokens.filter((token) => !dropped.has(token));
  const words = kept.map((token, at) => {
    const collation = nearestCollation(token);
    if (collation) changes.push(`collation ${token.text} replaced by ${collation}`);
    const isSpatial = definesTable && SPATIAL_TYPE.test(token.key) && ['(', ','].includes(kept[at - 2]?.key);
    if (isSpatial) changes.push(`${token.key} column ${kept[at - 1].text} kept as LONGBLOB`);
    const word = collation ?? (isSpatial ? 'LONGBLOB' : sql.slice(token.start, token.end));
    return token.start === kept[at - 1]?.end ? word : ` ${word}`;
  });
  return changes.length === 0 ? undefined : { sql: words.join('').trim(), changes: [...new Set(changes)] };
}
