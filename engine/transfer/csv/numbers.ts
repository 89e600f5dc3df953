import type { DecimalMark } from '../options';

function numberPattern(point: string, groupMarks: string): RegExp {
  const grouped = `[1-9]\\d{0,2}([${groupMarks}' ’])(?:\\d{2,3}\\3)*\\d{3}`;
  return new RegExp(`^([-+−]?)(${grouped}|\\d*)(?:[${point}](\\d+))?([eE][-+]?\\d{1,3})?$`);
}

const PATTERNS = { '.': numberPattern('.', ','), ',': numberPattern(',', '.') };
const PLAIN = { '.': /^-?\d+(\.\d+)?$/, ',': /^-?\d+$/ };

/** A number as people write it, such as `1.234,5`, in SQL's spelling; undefined if it is none with this mark. */
export function readNumber(text: string, mark: DecimalMark): string | undefined {
  if (PLAIN[mark].test(text)) return text;
  const [, sign, whole, , fraction, exponent = ''] = PATTERNS[mark].exec(text.normalize('NFKC')) ?? [];
  if (!whole && !fraction) return undefined;
  return `${sign === '−' ? '-' : sign}${whole.replace(/\D/g, '') || '0'}${fraction ? `.${fraction}` : ''}${exponent}`;
}

const TRUTHS: Record<string, string> = { true: '1', false: '0' };

export function readBoolean(text: string): string | undefined {
  return text.length <= 5 && Object.hasOwn(TRUTHS, text.toLowerCase()) ? TRUTHS[text.toLowerCase()] : undefined;
}
