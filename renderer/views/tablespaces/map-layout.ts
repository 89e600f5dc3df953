// The map draws each extent as a square of pages, and sets the squares in lines.

/** From one page to the next, in pixels. */
export const PITCHES = [2, 3, 4, 6, 8, 11, 14, 18, 26, 38, 56, 96];
/** From this pitch on, each extent has a caption and each page a letter. */
const LETTERED_PITCH = 11;
const MARGIN = 12;
const CAPTION_HEIGHT = 17;
const RULER_WIDTH = 44;

export interface Point {
  x: number;
  y: number;
}

export class MapLayout {
  readonly columns: number;
  readonly extentWidth: number;
  readonly extentHeight: number;
  readonly perLine: number;
  readonly lineHeight: number;
  readonly height: number;
  readonly lettered: boolean;
  private readonly left: number;
  private readonly stride: number;
  private readonly caption: number;

  constructor(
    readonly pageCount: number,
    readonly extentPages: number,
    readonly pitch: number,
    width: number,
  ) {
    this.lettered = pitch >= LETTERED_PITCH;
    const gap = this.lettered ? 12 : pitch > 3 ? 4 : 2;
    this.caption = this.lettered ? CAPTION_HEIGHT : 0;
    this.left = MARGIN + (this.lettered ? 0 : RULER_WIDTH);
    const wide = pageCount <= extentPages && 16 * pitch < width - 2 * MARGIN;
    this.columns = extentPages > 64 || wide ? 16 : 8;
    this.extentWidth = this.columns * pitch;
    this.extentHeight = Math.ceil(Math.min(extentPages, pageCount) / this.columns) * pitch;
    this.stride = this.extentWidth + gap;
    this.perLine = Math.max(1, Math.floor((width - this.left - MARGIN + gap) / this.stride));
    this.lineHeight = this.caption + this.extentHeight + (this.lettered ? 6 : gap);
    this.height = MARGIN + Math.ceil(pageCount / extentPages / this.perLine) * this.lineHeight + 4;
  }

  extentCorner(extent: number): Point {
    const y = MARGIN / 2 + Math.floor(extent / this.perLine) * this.lineHeight + this.caption;
    return { x: this.left + (extent % this.perLine) * this.stride, y };
  }

  pageCorner(pageNo: number): Point {
    const { x, y } = this.extentCorner(Math.floor(pageNo / this.extentPages));
    const within = pageNo % this.extentPages;
    return { x: x + (within % this.columns) * this.pitch, y: y + Math.floor(within / this.columns) * this.pitch };
  }

  /** The extents that have a part between two heights. */
  extentsBetween(top: number, bottom: number): { first: number; last: number } {
    const last =
      Math.min(Math.ceil(this.pageCount / this.extentPages), Math.ceil(bottom / this.lineHeight) * this.perLine) - 1;
    return { first: Math.min(last, Math.max(0, Math.floor((top - MARGIN) / this.lineHeight)) * this.perLine), last };
  }

  /** An extent's caption is the extent without a page. */
  at({ x, y }: Point): { extent: number; page?: number } | null {
    const place = Math.floor((x - this.left) / this.stride);
    const extent = Math.floor((y - MARGIN / 2) / this.lineHeight) * this.perLine + place;
    if (place < 0 || place >= this.perLine || extent < 0 || extent * this.extentPages >= this.pageCount) return null;
    const corner = this.extentCorner(extent);
    if (y < corner.y) return { extent };
    if (x >= corner.x + this.extentWidth || y >= corner.y + this.extentHeight) return null;
    const page =
      extent * this.extentPages +
      Math.floor((y - corner.y) / this.pitch) * this.columns +
      Math.floor((x - corner.x) / this.pitch);
    return page < this.pageCount ? { extent, page } : null;
  }
}

/** The largest pitch at which the whole file is in sight, or the smallest. */
export function fittingPitch(pageCount: number, extentPages: number, width: number, height: number): number {
  const fits = (pitch: number): boolean => {
    const layout = new MapLayout(pageCount, extentPages, pitch, width);
    return layout.height <= height && layout.extentWidth < width - 2 * MARGIN;
  };
  return PITCHES.findLast(fits) ?? PITCHES[0];
}
