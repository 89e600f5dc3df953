// Lays a page's parts along lines, as words in a paragraph. Free room is squeezed, so that what is there can be seen.
import type { Part, Tone } from '../../../engine/inspect/parts/part';
import { formatBytes } from '../format';
import { fitText, textWidth } from '../text-fit';
import { partTitle } from './glossary/glossary';
import { covers } from './parts';

export const ROW_HEIGHT = 20;
const ROW_PITCH = 29;
const ROWS = { least: 3, most: 6 };
const FEW_ROWS = { least: 2, most: 3 };
const MAX_PIXELS_PER_BYTE = 1.6;
const LEAST_WIDTH = 2;
const LEAST_LABELLED = 11;
/** A block of more bytes says how many. */
const SIZED_FROM = 2000;
const GAP_WIDTH = 24;
const MAIN_GAP_WIDTH = 150;
/** A gap of fewer bytes is drawn to the scale of its neighbours. */
const SQUEEZED_FROM = 600;
/** A directory of more slots is drawn as one block. */
const MOST_SLOTS = 24;

export interface Piece {
  x: number;
  y: number;
  width: number;
}

export interface Block {
  part: Part;
  tone: Tone;
  text: string;
  /** One for each line that it runs through. */
  pieces: Piece[];
}

type Unplaced = Omit<Block, 'pieces'>;

/** The innermost parts that have a tone of their own, and between them what is left of their parents. */
function blocksOf(parts: readonly Part[]): Unplaced[] {
  return parts.flatMap((part) => {
    const inner = part.parts?.filter((each) => each.tone) ?? [];
    const tone = part.tone ?? 'data';
    const last = inner.at(-1);
    if (!last || (tone === 'directory' && inner.length > MOST_SLOTS))
      return [{ part, tone, text: part.label ?? partTitle(part) }];
    const rest = { name: part.name, start: last.end, end: part.end };
    return [...blocksOf(inner), ...(last.end < part.end ? [{ part: rest, tone, text: partTitle(part) }] : [])];
  });
}

const sizeOf = ({ part }: Unplaced): number => part.end - part.start;

const total = (widths: number[]): number => widths.reduce((sum, width) => sum + width, 0);

/** The most pixels for a byte at which all blocks fit in the room, none below its least width. By bisection. */
function scaleToFit(sizes: number[], least: number[], room: number): number {
  let [fits, tooLarge] = [0, 2 * MAX_PIXELS_PER_BYTE];
  for (let round = 0; round < 10 && fits < MAX_PIXELS_PER_BYTE; round++) {
    const scale = (fits + tooLarge) / 2;
    let width = 0;
    for (let i = 0; i < sizes.length; i++) width += Math.max(least[i], scale * sizes[i]);
    if (width <= room) fits = scale;
    else tooLarge = scale;
  }
  return fits;
}

function widthsOf(blocks: Unplaced[], lineWidth: number, rows: typeof ROWS): number[] {
  const gaps = blocks.filter((block) => block.tone === 'free' && sizeOf(block) >= SQUEEZED_FROM);
  const mainGap = gaps.reduce<Unplaced | undefined>((a, b) => (a && sizeOf(a) >= sizeOf(b) ? a : b), undefined);
  const least = blocks.map((block) => {
    if (block.tone === 'free')
      return block === mainGap ? MAIN_GAP_WIDTH : Math.min(GAP_WIDTH, sizeOf(block) + LEAST_WIDTH);
    if (block.part.label === undefined && block.tone !== 'garbage') return textWidth(block.text) + 8;
    return blocks.length * 36 < rows.most * lineWidth ? 18 : LEAST_WIDTH;
  });
  const sizes = blocks.map((block) => (block.tone === 'free' ? 0 : sizeOf(block)));
  const scale = scaleToFit(sizes, least, rows.most * lineWidth);
  const widths = sizes.map((size, i) => Math.max(least[i], scale * size));
  const whole = Math.max(rows.least, Math.ceil(total(widths) / lineWidth)) * lineWidth;
  const stretch = whole / total(widths);
  if (!mainGap) return widths.map((width) => width * stretch);
  widths[blocks.indexOf(mainGap)] += whole - total(widths);
  return widths;
}

export function layOutDiagram(
  parts: readonly Part[],
  lineWidth: number,
  low = false,
): { blocks: Block[]; height: number } {
  const unplaced = blocksOf(parts);
  const widths = widthsOf(unplaced, lineWidth, low ? FEW_ROWS : ROWS);
  let at = 0;
  const blocks = unplaced.map((block, i): Block => {
    const pieces: Piece[] = [];
    for (const end = at + widths[i]; at < end - 0.01;) {
      const row = Math.floor((at + 0.01) / lineWidth);
      const width = Math.min(end, (row + 1) * lineWidth) - at;
      pieces.push({ x: at - row * lineWidth, y: row * ROW_PITCH + ROW_PITCH - ROW_HEIGHT, width });
      at += width;
    }
    return { ...block, pieces };
  });
  return { blocks, height: Math.round(at / lineWidth) * ROW_PITCH + 2 };
}

export const blockAt = (blocks: readonly Block[], offset: number): Block | undefined =>
  blocks.find(({ part }) => covers(part, offset));

export const widestPiece = ({ pieces }: Block): Piece => pieces.reduce((a, b) => (b.width > a.width ? b : a));

/** An SVG path of the blocks, or of a band of some height so far down them. */
export function outlineOf(blocks: readonly Block[], down = 0, height = ROW_HEIGHT): string {
  const box = ({ x, y, width }: Piece): string => {
    const drawn = Math.max(width - 1, 0.8).toFixed(1);
    return `M${x.toFixed(1)} ${y + down}h${drawn}v${height}h-${drawn}z`;
  };
  return blocks.map(({ pieces }) => pieces.map(box).join('')).join('');
}

export function cornerOf(block: Block): string {
  const { x, y, width } = widestPiece(block);
  const side = Math.min(6, Math.max(width - 1, 2)).toFixed(1);
  return `M${(x + width - 1).toFixed(1)} ${y + ROW_HEIGHT}h-${side}l${side}-${side}z`;
}

/** Null where nothing useful fits: the first few characters of a key seldom tell it from its neighbours. */
export function labelOf(block: Block, titled: boolean): { x: number; y: number; text: string; tone: Tone } | null {
  const { part, tone } = block;
  const { x, y, width } = widestPiece(block);
  if (width < LEAST_LABELLED) return null;
  const sized =
    tone === 'free' || sizeOf(block) > SIZED_FROM ? `${block.text} · ${formatBytes(sizeOf(block))}` : block.text;
  const wanted = [titled && part.label ? `${partTitle(part)} ${sized}` : sized, sized, block.text];
  const whole = wanted.find((text) => textWidth(text) <= width - 4);
  const text = whole ?? fitText(block.text, width - 4);
  return whole || text.length > 5 ? { x: x + width / 2, y: y + 14, text, tone } : null;
}
