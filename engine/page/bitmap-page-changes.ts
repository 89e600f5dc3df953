import { write16 } from '../format/bytes';
import { BITMAP_START } from '../format/change-buffer-bitmap';
import { FIL, PageType } from '../format/fil-page';

/** MLOG_IBUF_BITMAP_INIT */
export function initChangeBufferBitmap(page: Buffer, physicalPageSize: number): void {
  write16(page, FIL.type, PageType.IBUF_BITMAP);
  page.fill(0, BITMAP_START, BITMAP_START + physicalPageSize / 2);
}
