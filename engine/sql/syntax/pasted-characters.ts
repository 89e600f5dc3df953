const QUOTED = /'(?:[^'\\]|\\[^])*'|"(?:[^"\\]|\\[^])*"|`[^`]*`/g;

/** They come along with text copied from a web page or a terminal, and cannot be seen. */
const PASTED: [RegExp, string][] = [
  [/\u00a0/, 'a no-break space (U+00A0), which SQL does not take for a space'],
  [/\x1b/, "a terminal's colour code"], // eslint-disable-line no-control-regex
];

export const withQuotesBlanked = (sql: string): string => sql.replace(QUOTED, (quoted) => '_'.repeat(quoted.length));

/** Such a character outside a statement's quotes: what it is, and where. */
export function pastedCharacterIn(sql: string): { description: string; position: number } | undefined {
  if (!PASTED.some(([pattern]) => pattern.test(sql))) return undefined;
  const code = withQuotesBlanked(sql);
  const found = PASTED.find(([pattern]) => pattern.test(code));
  return found && { description: found[1], position: code.search(found[0]) };
}
