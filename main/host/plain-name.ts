import { z } from 'zod';

/** A name that is one entry of one folder on Linux, macOS and Windows alike. */
export const plainName = z
  .string()
  .min(1)
  .max(200)
  .regex(/^[^/\\:*?"<>|\p{Cc}]*$/u, 'A name cannot contain / \\ : * ? " < > |')
  .refine((name) => !/[. ]$/.test(name), 'A name cannot end in a dot or a space')
  .refine((name) => !/^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name), 'Windows reserves this name');

/** The nearest plain name to a suggestion, such as a table's name. */
export function toPlainName(suggestion: string): string {
  const name = suggestion.replace(/[/\\:*?"<>|\p{Cc}]|[. ]$/gu, '_').slice(-190);
  return plainName.safeParse(name).success ? name : `_${name}`;
}
