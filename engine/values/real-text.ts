const FLOAT_DIGITS = 6;
/** With its point further than this from its first digit, a number is written with an exponent. */
const MAX_PLAIN_EXPONENT = 15;

const signOf = (value: number): string => (value < 0 || Object.is(value, -0) ? '-' : '');

/** The significant digits, and how many places after the first of them the point lies. */
function digitsOf(value: number, significant?: number): { digits: string; point: number } {
  const [mantissa, exponent] = Math.abs(value)
    .toExponential(significant && significant - 1)
    .split('e');
  const digits = mantissa.replace('.', '').replace(/(?<=.)0+$/, '');
  return { digits, point: Number(exponent) + 1 };
}

function plainText(digits: string, point: number): string {
  if (point <= 0) return `0.${'0'.repeat(-point)}${digits}`;
  return point >= digits.length ? digits.padEnd(point, '0') : `${digits.slice(0, point)}.${digits.slice(point)}`;
}

function exponentText(digits: string, point: number): string {
  return `${plainText(digits, 1)}e${point - 1}`;
}

function generalText(value: number, significant?: number): string {
  const { digits, point } = digitsOf(value, significant);
  const plain = point > -MAX_PLAIN_EXPONENT && (point <= MAX_PLAIN_EXPONENT || digits.length > point);
  return signOf(value) + (plain ? plainText(digits, point) : exponentText(digits, point));
}

/** The shortest text that reads back as this double, laid out as MySQL does. */
export function doubleText(value: number): string {
  const size = Math.abs(value);
  return size >= 1e-6 && size < 1e15 ? String(value) : generalText(value);
}

export const floatText = (value: number): string => generalText(value, FLOAT_DIGITS);

/** With exactly `scale` digits after the point. Digits beyond those that identify the double are zeros. */
export function fixedText(value: number, scale: number): string {
  const { digits, point } = digitsOf(value);
  if (digits.length - point <= scale) {
    return signOf(value) + plainText(digits.padEnd(point + scale, '0'), point);
  }
  // An exact half goes to the even digit, where `toFixed` would round it up.
  const isTie = digits.length - point === scale + 1 && Number.isInteger(value * 2 ** (scale + 1));
  const roundsDown = isTie && Number(digits.at(-2) ?? 0) % 2 === 0;
  const size = roundsDown ? Number(plainText(digits.slice(0, -1) || '0', point)) : Math.abs(value);
  return signOf(value) + size.toFixed(scale);
}

/** As many digits as fit in `width` characters; undefined if not even the number's size can be shown. */
export function realTextWithin(value: number, width: number, isFloat: boolean): string | undefined {
  const full = isFloat ? floatText(value) : doubleText(value);
  if (full.length <= width) return full;
  for (
    let significant = digitsOf(value, isFloat ? FLOAT_DIGITS : undefined).digits.length;
    significant > 0;
    significant--
  ) {
    const { digits, point } = digitsOf(value, significant);
    const fitting = [plainText(digits, point), exponentText(digits, point)]
      .map((text) => signOf(value) + text)
      .find((text) => text.length <= width);
    if (fitting) return fitting;
  }
  return undefined;
}
