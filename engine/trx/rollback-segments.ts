import { CorruptionError } from '../common/errors';
import type { Tablespace } from '../files/tablespace';
import { read32 } from '../format/bytes';
import { NO_PAGE } from '../format/fil-page';
import { ROLLBACK_SEGMENT_COUNT, ROLLBACK_SEGMENT_SLOT_SIZE, SystemPage, TRX_SYS } from '../format/system-pages';
import type { PageStore } from '../mtr/page-store';
import { History } from './history';
import { RollbackSegment } from './rollback-segment';
import type { UndoLog } from './undo-log';

/** Ids 1 to 32 are kept for the temporary tablespace, whose segments are not listed on disk. */
export const TEMPORARY_SEGMENT_COUNT = 32;

const slotOffset = (id: number): number => TRX_SYS.rollbackSegments + ROLLBACK_SEGMENT_SLOT_SIZE * id;

export function addRollbackSegment(pages: PageStore, id: number, space: Tablespace): void {
  pages.run((mtr) => {
    const list = mtr.page(pages.spaces.system, SystemPage.TRX_SYS);
    mtr.write32(list, slotOffset(id), space.id);
    mtr.write32(list, slotOffset(id) + 4, RollbackSegment.create(mtr, space));
  });
}

/** All rollback segments; transactions get them in turn. */
export class RollbackSegments {
  readonly all: RollbackSegment[] = [];
  readonly history = new History<RollbackSegment>();
  /** The logs that were active when the engine last stopped. */
  readonly unfinished: UndoLog[] = [];
  private readonly lasting = new Map<number, RollbackSegment>();
  private readonly temporary = new Map<number, RollbackSegment>();
  private readonly assignable: RollbackSegment[];
  private lastingTurn = 0;
  private temporaryTurn = 0;

  constructor(private readonly pages: PageStore) {
    const { system } = pages.spaces;
    const list = Buffer.from(pages.pool.get(system, SystemPage.TRX_SYS).bytes);
    for (let id = 0; id < ROLLBACK_SEGMENT_COUNT; id++) {
      const spaceId = read32(list, slotOffset(id));
      const pageNo = read32(list, slotOffset(id) + 4);
      if (pageNo === NO_PAGE) continue;
      const space = pages.spaces.get(spaceId);
      if (!space)
        throw new CorruptionError(`Rollback segment ${id} is in undo tablespace ${spaceId}, which is missing`);
      const segment = new RollbackSegment(pages, id, space, pageNo, this.history);
      this.unfinished.push(...segment.load());
      this.lasting.set(id, segment);
      this.all.push(segment);
    }
    const usable = this.all.filter(({ id }) => id === 0 || id > TEMPORARY_SEGMENT_COUNT);
    const outsideSystem = usable.filter(({ space }) => space !== system);
    this.assignable = outsideSystem.length > 0 ? outsideSystem : usable;
  }

  get historyLength(): number {
    return this.history.length;
  }

  /** The segment that a roll pointer names, in a row of a lasting or a temporary table. */
  get(id: number, temporary: boolean): RollbackSegment {
    const segment = (temporary ? this.temporary : this.lasting).get(id);
    if (!segment) throw new CorruptionError(`A roll pointer names rollback segment ${id}, which does not exist`);
    return segment;
  }

  nextLasting(): RollbackSegment {
    const inUse = Math.max(1, this.pages.settings.rollbackSegments - TEMPORARY_SEGMENT_COUNT);
    return this.assignable[this.lastingTurn++ % Math.min(inUse, this.assignable.length)];
  }

  /** Each is made when its turn first comes, since most runs never need one. */
  nextTemporary(space: Tablespace): RollbackSegment {
    const id = 1 + (this.temporaryTurn++ % TEMPORARY_SEGMENT_COUNT);
    let segment = this.temporary.get(id);
    if (!segment) {
      segment = new RollbackSegment(
        this.pages,
        id,
        space,
        this.pages.run((mtr) => RollbackSegment.create(mtr, space)),
        this.history,
      );
      this.temporary.set(id, segment);
      this.all.push(segment);
    }
    return segment;
  }
}
