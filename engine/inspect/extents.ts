import { read32, read64 } from '../format/bytes';
import type { FileAddress } from '../format/file-list';
import { descriptorAddress, ExtentState, isFreeInExtent, type SpaceGeometry, XDES } from '../format/space-pages';
import { requirePage, type Space } from './source';

/** MySQL 8 lends a fragment extent to one segment. */
const STATES = { NOT_INITED: 0, ...ExtentState, FSEG_FRAG: 5 };
const STATE_NAMES = Object.keys(STATES);

export interface ExtentView {
  extent: number;
  firstPage: number;
  state: string;
  /** The segment that owns all of it. */
  segment: number | null;
  /** By page. */
  used: boolean[];
  descriptor: FileAddress;
}

export const extentStateName = (state: number): string => STATE_NAMES[state] ?? `? (${state})`;

export function usedPagesOf(geometry: SpaceGeometry, page: Uint8Array, descriptor: number): boolean[] {
  const initialised = read32(page, descriptor + XDES.state) !== STATES.NOT_INITED;
  const used: boolean[] = [];
  for (let at = 0; at < geometry.extentPages; at++) used.push(initialised && !isFreeInExtent(page, descriptor, at));
  return used;
}

/** Reads extents one after another, and each descriptor page once. */
export function extentReader(space: Space): (extent: number) => ExtentView {
  const { geometry } = space;
  let page: { pageNo: number; bytes: Buffer } | undefined;
  return (extent) => {
    const firstPage = extent * geometry.extentPages;
    requirePage(space, firstPage);
    const descriptor = descriptorAddress(geometry, firstPage);
    const { pageNo, offset } = descriptor;
    if (page?.pageNo !== pageNo) page = { pageNo, bytes: space.newest(pageNo).bytes };
    const state = read32(page.bytes, offset + XDES.state);
    const owned = state === STATES.FSEG || state === STATES.FSEG_FRAG;
    return {
      extent,
      firstPage,
      state: extentStateName(state),
      segment: owned ? read64(page.bytes, offset + XDES.segmentId) : null,
      used: usedPagesOf(geometry, page.bytes, offset),
      descriptor,
    };
  };
}
