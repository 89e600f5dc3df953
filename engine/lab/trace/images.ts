// The pages at any step of a trace. Inside a mini-transaction they come from replaying its records, as recovery would.
import { PAGE_SIZE } from '../../format/fil-page';
import { holdsRecords } from '../../inspect/page-kind';
import { HEAD_SIZE, type Source, type Space } from '../../inspect/source';
import { replayRecord } from '../../recovery/replay';
import { pageOfRecord, type Position } from './steps';
import type { MtrEvent, PageAddress, Trace } from './trace';

const samePage = (a: PageAddress, b: PageAddress | undefined): boolean => a.space === b?.space && a.page === b.page;

/** Applies a mini-transaction's first `count` records, as far as they are for this page. Only the commit sets its LSN. */
export function replayOn(page: Buffer, address: PageAddress, mtr: MtrEvent, count: number): Buffer {
  mtr.records
    .slice(0, count)
    .forEach(({ record }, at) => samePage(address, pageOfRecord(mtr, at)) && replayRecord(page, record));
  return page;
}

/** Null for a page that the trace never met. */
export function imageAt(
  trace: Trace,
  address: PageAddress,
  { event, record }: Position,
  side: 'before' | 'after',
): Buffer | null {
  const history = trace.historyOf(address);
  const mtr = trace.events[event];
  if (!history) return null;
  if (record === null || mtr.kind !== 'mtr') return history[side](event);
  const count = record + (side === 'after' ? 1 : 0);
  if (mtr.pages.find((page) => samePage(page, address))?.logging === 'redo')
    return replayOn(history.before(event), address, mtr, count);
  const logged = mtr.records.slice(0, count).some((_, at) => samePage(address, pageOfRecord(mtr, at)));
  return logged ? history.after(event) : history.before(event);
}

/** The engine as it was after a step, as far as the trace knows; pages that it never met are as they are now. */
export function sourceAt(trace: Trace, source: Source, position: Position): Source {
  const images = new Map<string, Buffer | null>();
  function overlay(space: Space): Space {
    function traced(page: number): Buffer | null {
      const key = `${space.info.id}:${page}`;
      if (!images.has(key)) images.set(key, imageAt(trace, { space: space.info.id, page }, position, 'after'));
      const bytes = images.get(key) ?? null;
      return bytes && bytes.subarray(0, holdsRecords(bytes) ? PAGE_SIZE : space.info.physicalPageSize);
    }
    return {
      ...space,
      newest(page) {
        const bytes = traced(page);
        return bytes ? { bytes, problem: null } : space.newest(page);
      },
      head: (page) => traced(page)?.subarray(0, HEAD_SIZE) ?? space.head(page),
      residence: () => null,
    };
  }
  return {
    ...source,
    space(id) {
      const space = source.space(id);
      return space && overlay(space);
    },
  };
}
