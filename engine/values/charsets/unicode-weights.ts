import { table } from './tables';

export type UnicodeVersion = 'unicode' | 'unicode_520';

/** The one weight that the older collations give to everything beyond the basic plane. */
export const REPLACEMENT_WEIGHT = 0xfffd;
/** No character expands to more weights than this. */
export const MAX_WEIGHTS = 18;

/** The two weights that the Unicode Collation Algorithm computes for a character it does not list. */
export function implicitWeights(codePoint: number): [number, number] {
  const isUnified = codePoint >= 0x4e00 && codePoint <= 0x9fa5;
  const isExtensionA = codePoint >= 0x3400 && codePoint <= 0x4db5;
  return [(isUnified ? 0xfb40 : isExtensionA ? 0xfb80 : 0xfbc0) + (codePoint >> 15), (codePoint & 0x7fff) | 0x8000];
}

/** The primary weights of the Unicode Collation Algorithm. A character has none, one or several. */
export class UnicodeWeights {
  private static readonly loaded: Partial<Record<UnicodeVersion, UnicodeWeights>> = {};

  static of(version: UnicodeVersion): UnicodeWeights {
    return (UnicodeWeights.loaded[version] ??= new UnicodeWeights(version));
  }

  readonly space: number;
  /** For each listed character, one more than its place in `ends`. */
  private readonly basicPlaces = new Int32Array(0x10000);
  private readonly otherPlaces = new Map<number, number>();
  private readonly ends: Int32Array;
  private readonly weights: Int32Array;

  private constructor(private readonly version: UnicodeVersion) {
    this.ends = table(`${version}.ends`);
    this.weights = table(`${version}.weights`);
    table(`${version}.characters`).forEach((codePoint, at) => {
      if (codePoint <= 0xffff) this.basicPlaces[codePoint] = at + 1;
      else this.otherPlaces.set(codePoint, at + 1);
    });
    this.space = this.weights[this.ends[this.basicPlaces[0x20] - 1] - 1];
  }

  /** Writes the character's weights and returns their number. */
  weigh(codePoint: number, into: Uint16Array): number {
    if (codePoint > 0xffff && this.version === 'unicode') {
      into[0] = REPLACEMENT_WEIGHT;
      return 1;
    }
    const place = codePoint <= 0xffff ? this.basicPlaces[codePoint] : this.otherPlaces.get(codePoint);
    if (!place) {
      [into[0], into[1]] = implicitWeights(codePoint);
      return 2;
    }
    const start = place === 1 ? 0 : this.ends[place - 2];
    const count = this.ends[place - 1] - start;
    for (let at = 0; at < count; at++) into[at] = this.weights[start + at];
    return count;
  }
}
