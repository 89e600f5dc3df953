// Which of a page's pointers its diagram draws, and how.
import type { PageView } from '../../../engine/inspect/page-view';
import { type Block, blockAt, ROW_HEIGHT, widestPiece } from './diagram-layout';
import { covers, pathAt } from './parts';

/** With more records than this, only the selected one's links are drawn. */
const ALL_ARROWS_UP_TO = 40;
/** With more than this, of the others only those between neighbours in the heap. */
const LONG_ARROWS_UP_TO = 10;

/** A curve from one block to another: a hop along a line, or a swing between lines. */
function arrowBetween(from: Block, to: Block): string {
  const [a, b] = [widestPiece(from), widestPiece(to)];
  const [ax, bx] = [a.x + a.width * 0.65, b.x + b.width * 0.35];
  if (a.y === b.y) {
    const top = a.y - Math.min(11, 6 + Math.abs(bx - ax) / 30);
    return `M${ax} ${a.y}C${ax} ${top} ${bx} ${top} ${bx} ${b.y}`;
  }
  const [ay, by] = b.y > a.y ? [a.y + ROW_HEIGHT, b.y] : [a.y, b.y + ROW_HEIGHT];
  const middle = (ay + by) / 2;
  return `M${ax} ${ay}C${ax} ${middle} ${bx} ${middle} ${bx} ${by}`;
}

/** Strong arrows lead to and from the block that holds `offset`. */
export function arrowsOf(
  page: PageView,
  blocks: readonly Block[],
  offset: number,
): { path: string; strong: boolean }[] {
  const { records = [], garbage = [] } = page.index ?? {};
  const all = [...records, ...garbage];
  const part = blockAt(blocks, offset)?.part;
  const links = all
    .filter(({ next }) => next !== 0)
    .map(({ start, next }) => ({
      from: start,
      to: next,
      strong: !!part && (part.start === start || covers(part, next)),
    }))
    .filter(({ strong }) => strong || all.length <= ALL_ARROWS_UP_TO);
  const slot = pathAt(page.parts, offset).find(({ name }) => name === 'directorySlot');
  if (slot?.link?.to === 'page') links.push({ from: slot.start, to: slot.link.offset ?? 0, strong: true });
  return links.flatMap(({ from, to, strong }) => {
    const [a, b] = [blockAt(blocks, from), blockAt(blocks, to)];
    if (!a || !b) return [];
    // A link that only carries on into the next line would cross the whole picture to say nothing.
    const plain = a.part.end === b.part.start ? widestPiece(a).y === widestPiece(b).y : all.length <= LONG_ARROWS_UP_TO;
    return strong || plain ? [{ path: arrowBetween(a, b), strong }] : [];
  });
}
