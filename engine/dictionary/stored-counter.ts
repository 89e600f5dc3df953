import { read64 } from '../format/bytes';
import { ID_STORE_INTERVAL } from '../format/system-pages';
import type { PageStore } from '../mtr/page-store';

/** A sequence in the system tablespace that is stored only now and then, and so resumes past all it may have given. */
export class StoredCounter {
  next: number;

  constructor(
    private readonly pages: PageStore,
    private readonly pageNo: number,
    private readonly offset: number,
    intervalsSkipped: number,
  ) {
    const stored = read64(pages.pool.get(pages.spaces.system, pageNo).bytes, offset);
    this.next = (Math.ceil(stored / ID_STORE_INTERVAL) + intervalsSkipped) * ID_STORE_INTERVAL;
  }

  take(): number {
    const { pages, next } = this;
    if (next % ID_STORE_INTERVAL === 0)
      pages.run((mtr) => mtr.write64(mtr.page(pages.spaces.system, this.pageNo), this.offset, next));
    return this.next++;
  }
}
