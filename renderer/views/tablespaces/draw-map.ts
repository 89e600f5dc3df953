import { canvasColour } from '../../shared/canvas-colour';
import { formatCount } from '../../shared/format';
import { fitText } from '../../shared/text-fit';
import { cellOf, type Colouring, tint } from './map-colours';
import type { MapLayout } from './map-layout';
import { t } from './messages';
import { RUN_PAGES, type SpaceMap } from './use-space-map';

const NUMBERED_PITCH = 38;
const NAMED_PITCH = 96;
const RULER_SPACING = 40;

export interface MapScene {
  layout: MapLayout;
  map: SpaceMap;
  colouring: Colouring;
  damaged: ReadonlySet<number | null>;
  page?: number;
  extent?: number;
}

/** Joins cells that touch and share a colour into one rectangle, which makes a small-scale map several times quicker. */
class Brush {
  private pending = { colour: '', x: 0, y: 0, width: 0, height: 0 };

  constructor(private readonly context: CanvasRenderingContext2D) {}

  fill(colour: string, x: number, y: number, width: number, height: number): void {
    const last = this.pending;
    if (colour === last.colour && y === last.y && height === last.height && x === last.x + last.width)
      last.width += width;
    else {
      this.finish();
      this.pending = { colour, x, y, width, height };
    }
  }

  /** Draws what is pending; call it before drawing anything else. */
  finish(): void {
    const { colour, x, y, width, height } = this.pending;
    if (width === 0) return;
    this.context.fillStyle = canvasColour(colour);
    this.context.fillRect(x, y, width, height);
    this.pending.width = 0;
  }
}

function drawPage(context: CanvasRenderingContext2D, scene: MapScene, brush: Brush, pageNo: number): void {
  const { layout } = scene;
  const run = scene.map.runOf(pageNo);
  const at = pageNo % RUN_PAGES;
  if (!run || at >= run.used.length) return;
  const { x, y } = layout.pageCorner(pageNo);
  const { pitch } = layout;
  const size = pitch - (pitch >= 26 ? 2 : pitch >= 4 ? 1 : 0);
  const damaged = scene.damaged.has(pageNo);
  const { colour, level, text } = damaged
    ? { colour: 'var(--danger)', level: 1, text: '!' }
    : cellOf(run, at, scene.colouring, pitch >= NAMED_PITCH);
  if (level < 1) brush.fill('var(--border)', x, y, size, size * (1 - level));
  // Where there is room for a letter it carries the colour, on a calmer ground.
  const inked = layout.lettered && text !== '' && !damaged && scene.colouring.mode !== 'age';
  brush.fill(inked ? tint(colour, 30) : colour, x, y + size * (1 - level), size, size * level);
  if (!layout.lettered) return;
  brush.finish();
  const numbered = pitch >= NUMBERED_PITCH;
  const plainInk = damaged ? 'var(--text-on-accent)' : run.used[at] ? 'var(--text)' : 'var(--text-faint)';
  context.fillStyle = canvasColour(inked ? `color-mix(in srgb, ${colour} 75%, var(--text))` : plainInk);
  const fitted = pitch >= NAMED_PITCH ? fitText(text, size - 10) : text.length * 6 <= size ? text : '';
  context.fillText(fitted, x + size / 2, y + size / 2 + (numbered ? 8 : 0.5));
  if (numbered) context.fillText(String(pageNo), x + size / 2, y + size / 2 - 8, size - 2);
}

function drawLabels(context: CanvasRenderingContext2D, { layout, map }: MapScene, extent: number): void {
  const { x, y } = layout.extentCorner(extent);
  const firstPage = extent * layout.extentPages;
  context.fillStyle = canvasColour('var(--text-faint)');
  if (layout.lettered) {
    context.textAlign = 'left';
    const run = map.runOf(firstPage);
    const state = layout.extentWidth > 130 ? run?.states[(firstPage % RUN_PAGES) / layout.extentPages] : undefined;
    context.fillText(
      [t('extentShort', { n: extent }), state].filter(Boolean).join(' · '),
      x,
      y - 8,
      layout.extentWidth,
    );
  } else if (extent % (layout.perLine * Math.ceil(RULER_SPACING / layout.lineHeight)) === 0) {
    context.textAlign = 'right';
    context.fillText(formatCount(firstPage), x - 5, y + 6, x - 8);
  }
}

/** Draws the part of the map between two heights, in the map's own coordinates. */
export function drawMap(context: CanvasRenderingContext2D, scene: MapScene, top: number, bottom: number): void {
  const { layout } = scene;
  const { first, last } = layout.extentsBetween(top, bottom);
  const style = getComputedStyle(context.canvas);
  context.textBaseline = 'middle';
  context.textAlign = 'center';
  context.font = `600 ${Math.min(12, layout.pitch - 3)}px ${style.getPropertyValue('--font-mono')}`;
  const brush = new Brush(context);
  const end = Math.min(layout.pageCount, (last + 1) * layout.extentPages);
  for (let pageNo = first * layout.extentPages; pageNo < end; pageNo++) drawPage(context, scene, brush, pageNo);
  brush.finish();
  context.font = `11px ${style.fontFamily}`;
  for (let extent = first; extent <= last; extent++) drawLabels(context, scene, extent);

  context.lineWidth = 2;
  if (scene.extent !== undefined) {
    const { x, y } = layout.extentCorner(scene.extent);
    const width = Math.min(layout.extentWidth, layout.pageCount * layout.pitch);
    context.strokeStyle = canvasColour('var(--accent)');
    context.strokeRect(x - 2, y - 2, width + 3, layout.extentHeight + 3);
  }
  if (scene.page !== undefined) {
    const { x, y } = layout.pageCorner(scene.page);
    context.strokeStyle = canvasColour('var(--text)');
    context.strokeRect(x - 1, y - 1, layout.pitch + 1, layout.pitch + 1);
  }
}
