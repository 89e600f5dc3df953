// The pages that manage room: the space header, extent descriptors, inodes and the change buffer bitmap.
import { read32, read64 } from '../../format/bytes';
import { BITMAP_START, decodePageBits, type PageBits } from '../../format/change-buffer-bitmap';
import { NO_PAGE } from '../../format/fil-page';
import {
  ExtentState,
  firstPageOfExtent,
  fragmentPageOf,
  INODE,
  INODE_ARRAY,
  INODE_PAGE,
  SPACE_HEADER,
  SpaceFlag,
  XDES,
  XDES_ARRAY,
} from '../../format/space-pages';
import { extentStateName, usedPagesOf } from '../extents';
import type { PageContext } from './page-context';
import { foldable, group, layoutParts, named, pageLink, pageValue, type Part } from './part';

const FLAG_BITS = ['POST_ANTELOPE', 'ATOMIC_BLOBS', 'DATA_DIRECTORY', 'SHARED', 'TEMPORARY', 'ENCRYPTED'] as const;

export function spaceHeaderParts(at: PageContext): Part[] {
  const flags = read32(at.bytes, SPACE_HEADER.flags);
  // MariaDB's full_crc32 format gives the bits other meanings, and marks itself with one that MySQL cannot set alone.
  const names = flags & 0x10 ? ['FULL_CRC32'] : FLAG_BITS.filter((name) => flags & SpaceFlag[name]);
  const fields = layoutParts(at, SPACE_HEADER, 0, {
    flags: ({ value }) => ({ value: [value, ...names].join(' ') }),
  });
  return [group('spaceHeader', 'header', fields), ...descriptorParts(at)];
}

export function descriptorParts(at: PageContext): Part[] {
  const { bytes, space, page } = at;
  const { geometry } = at.home;
  const { extentPages, descriptorSize } = geometry;
  const parts: Part[] = [];
  for (let i = 0; i < geometry.pagesPerDescriptorPage / extentPages; i++) {
    const start = XDES_ARRAY + i * descriptorSize;
    const end = start + descriptorSize;
    if (end > bytes.length) break;
    const state = read32(bytes, start + XDES.state);
    if (state === 0) continue;
    const extent = firstPageOfExtent(geometry, { pageNo: page, offset: start }) / extentPages;
    const segment = read64(bytes, start + XDES.segmentId);
    const used = usedPagesOf(geometry, bytes, start).filter(Boolean).length;
    const entry: Part = {
      name: 'extentDescriptor',
      label: String(extent),
      start,
      end,
      tone: 'data',
      value: `${extentStateName(state)} ${used}/${extentPages}`,
      link: { to: 'extent', space, extent },
    };
    parts.push(
      foldable(entry, at.focus, () =>
        layoutParts(at, XDES, start, {
          segmentId: () => (state === ExtentState.FSEG ? { link: { to: 'segment', space, segment } } : {}),
          state: named(ExtentState),
          bitmap: () => ({ end }),
        }),
      ),
    );
  }
  return parts;
}

function fragmentParts({ bytes, space, home }: PageContext, inode: number): Part[] {
  const parts: Part[] = [];
  for (let slot = 0; slot < home.geometry.fragmentSlots; slot++) {
    const pageNo = fragmentPageOf(bytes, inode, slot);
    if (pageNo === NO_PAGE) continue;
    const start = inode + INODE.fragments + 4 * slot;
    parts.push({ name: 'fragmentSlot', label: String(slot), start, end: start + 4, ...pageValue(space, pageNo) });
  }
  return parts;
}

export function inodeParts(at: PageContext): Part[] {
  const { inodeSize, inodesPerPage } = at.home.geometry;
  const parts = [group('inodePageHeader', 'header', layoutParts(at, INODE_PAGE))];
  for (let i = 0; i < inodesPerPage; i++) {
    const start = INODE_ARRAY + i * inodeSize;
    const end = start + inodeSize;
    const segment = read64(at.bytes, start + INODE.segmentId);
    if (segment === 0 || end > at.bytes.length) continue;
    const link = { to: 'segment', space: at.space, segment } as const;
    const entry: Part = { name: 'inode', label: String(segment), start, end, tone: 'data', value: `#${segment}`, link };
    parts.push(
      foldable(entry, at.focus, () => {
        const slots = fragmentParts(at, start);
        return layoutParts(at, INODE, start, {
          segmentId: () => ({ link }),
          fragments: () => ({ end, value: String(slots.length), parts: slots }),
        });
      }),
    );
  }
  return parts;
}

export function bitmapParts(at: PageContext): Part[] {
  const { extentPages, pagesPerDescriptorPage } = at.home.geometry;
  const firstPage = at.page - (at.page % pagesPerDescriptorPage);
  const described = Math.min(pagesPerDescriptorPage, at.home.info.pageCount - firstPage, 2 * (at.bytes.length - 200));
  const parts: Part[] = [];
  for (let first = 0; first < described; first += extentPages) {
    const entries = Array.from({ length: Math.min(extentPages, described - first) }, (_, i) =>
      decodePageBits(at.bytes[BITMAP_START + ((first + i) >> 1)], i),
    );
    const buffered = entries.filter((entry) => entry.buffered).length;
    const start = BITMAP_START + first / 2;
    const extent: Part = {
      name: 'bitmapRun',
      label: `${firstPage + first}–${firstPage + first + entries.length - 1}`,
      start,
      end: start + extentPages / 2,
      tone: buffered > 0 ? 'marked' : 'data',
      value: `BUFFERED × ${buffered}`,
    };
    const entryPart = ({ room, buffered, inChangeBuffer }: PageBits, i: number): Part => ({
      name: 'bitmapEntry',
      label: String(firstPage + first + i),
      start: start + (i >> 1),
      end: start + (i >> 1) + 1,
      value: `FREE=${room}${buffered ? ' BUFFERED' : ''}${inChangeBuffer ? ' IBUF' : ''}`,
      link: pageLink(at.space, firstPage + first + i),
    });
    parts.push(foldable(extent, at.focus, () => entries.map(entryPart)));
  }
  return parts;
}
