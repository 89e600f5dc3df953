import type { DiskFile } from './disk';

/** What a disk writes whole or not at all. */
const SECTOR_SIZE = 512;

export interface UnsyncedWrite {
  path: string;
  position: number;
  length: number;
}

/** Which sectors of a write reached the medium: all, none, or those for which the function says so. */
export type WriteFate = 'kept' | 'lost' | ((sector: number, sectors: number) => boolean);

const SECTORS_IN_A_PAGE = 32;

/** The fates that a user can ask for. A torn write keeps the first half of each page in it. */
export const NAMED_FATES = {
  lose: 'lost',
  keep: 'kept',
  tear: (sector, sectors) => sector % SECTORS_IN_A_PAGE < Math.min(sectors, SECTORS_IN_A_PAGE) >> 1,
} as const satisfies Record<string, WriteFate>;

interface Change {
  serial: number;
  position: number;
  length: number;
  sizeBefore: number;
  /** The whole sectors that the change touched, as they were; empty where the file only grew. */
  before: Buffer;
}

const sectorStart = (position: number): number => position - (position % SECTOR_SIZE);

/** What was done to one file since its last sync, with enough of the old content to take any of it back. */
export class UnsyncedWrites {
  private changes: Change[] = [];
  /** Counts all changes, so that a sync can say which it covers. */
  serial = 0;

  /** Call before the bytes change. */
  note(file: DiskFile, position: number, length: number, overwrites: boolean): void {
    const start = sectorStart(position);
    const before = Buffer.alloc(overwrites ? sectorStart(position + length + SECTOR_SIZE - 1) - start : 0);
    file.read(before, start);
    this.changes.push({ serial: ++this.serial, position, length, sizeBefore: file.size(), before });
  }

  settle(upTo: number): void {
    this.changes = this.changes.filter(({ serial }) => serial > upTo);
  }

  list(path: string): UnsyncedWrite[] {
    return this.changes.map(({ position, length }) => ({ path, position, length }));
  }

  /** Takes back what did not survive, newest first. Each change has a fate of its own, which is how writes reorder. */
  lose(file: DiskFile, path: string, fateOf: (write: UnsyncedWrite) => WriteFate): void {
    const settled = new Set<number>();
    let size = file.size();
    let sizeSettled = false;
    for (const { position, length, sizeBefore, before } of this.changes.reverse()) {
      const fate = fateOf({ path, position, length });
      const sectors = before.length / SECTOR_SIZE;
      for (let sector = 0; sector < sectors; sector++) {
        const at = sectorStart(position) + sector * SECTOR_SIZE;
        if (settled.has(at)) continue;
        if (fate === 'kept' || (fate !== 'lost' && fate(sector, sectors))) settled.add(at);
        else file.write(before, at, sector * SECTOR_SIZE, (sector + 1) * SECTOR_SIZE);
      }
      if (fate !== 'lost') sizeSettled = true;
      else if (!sizeSettled) size = sizeBefore;
    }
    file.resize(size);
    this.changes = [];
  }
}
