// Where a table is stored and in which row format, and the flags that say so.
import type { Table } from '../dictionary/table';
import { TableFlag } from '../dictionary/table-definition';
import { PAGE_SIZE } from '../format/fil-page';
import { SpaceFlag } from '../format/space-pages';
import type { RowFormat } from '../schema/table-schema';
import { TableFlag2 } from './stored-objects';

export interface Placement {
  flags: number;
  flags2: number;
  /** Undefined for a file of its own. */
  spaceId: number | undefined;
}

const SMALLEST_BLOCK = 512;

const zipBits = (blockSize: number): number => Math.log2(blockSize / SMALLEST_BLOCK) << TableFlag.ZIP_SHIFT;

/** `blockSize` counts only for COMPRESSED. */
export function formatFlags(format: RowFormat, blockSize: number): number {
  if (format === 'redundant') return 0;
  if (format === 'compact') return TableFlag.COMPACT;
  return TableFlag.COMPACT | TableFlag.ATOMIC_BLOBS | (format === 'compressed' ? zipBits(blockSize) : 0);
}

export function rowFormatOf(flags: number): RowFormat {
  if (!(flags & TableFlag.COMPACT)) return 'redundant';
  if (flags & TableFlag.ZIP_MASK) return 'compressed';
  return flags & TableFlag.ATOMIC_BLOBS ? 'dynamic' : 'compact';
}

/** The page size of a COMPRESSED table or tablespace, else 0. Both keep it in the same bits. */
export function zipSizeOf(flags: number): number {
  const shift = (flags & TableFlag.ZIP_MASK) >> TableFlag.ZIP_SHIFT;
  return shift === 0 ? 0 : SMALLEST_BLOCK << shift;
}

/** For a file that holds one table with these flags. */
export function ownSpaceFlags(tableFlags: number): number {
  return tableFlags & TableFlag.ATOMIC_BLOBS
    ? SpaceFlag.POST_ANTELOPE | SpaceFlag.ATOMIC_BLOBS | (tableFlags & TableFlag.ZIP_MASK)
    : 0;
}

export function generalSpaceFlags(blockSize: number): number {
  return SpaceFlag.SHARED | (blockSize === PAGE_SIZE ? 0 : ownSpaceFlags(formatFlags('compressed', blockSize)));
}

/** Tables from before MySQL 5.6 have a file of their own without the flag that says so. */
export function hasOwnFile({ flags, flags2, spaceId }: Placement): boolean {
  return spaceId !== 0 && !(flags & TableFlag.SHARED_SPACE) && !(flags2 & TableFlag2.TEMPORARY);
}

/** For a table that is to be stored as this one is. */
export function placementOf({ definition: { flags, flags2 }, space }: Table): Placement {
  return { flags, flags2, spaceId: hasOwnFile({ flags, flags2, spaceId: space.id }) ? undefined : space.id };
}
