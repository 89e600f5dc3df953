// Page types that MySQL 8 and MariaDB added. The engine reads them in foreign files, and never writes them.
import { PageType, pageTypeOf } from './fil-page';

export const NewerPageType = {
  SDI_BLOB: 18,
  SDI_ZBLOB: 19,
  LEGACY_DBLWR: 20,
  RSEG_ARRAY: 21,
  LOB_INDEX: 22,
  LOB_DATA: 23,
  LOB_FIRST: 24,
  ZLOB_FIRST: 25,
  ZLOB_DATA: 26,
  ZLOB_INDEX: 27,
  ZLOB_FRAG: 28,
  ZLOB_FRAG_ENTRY: 29,
  SDI: 17853,
  /** The root of a clustered index after an instant ALTER TABLE. MySQL gave the same number to SDI_BLOB. */
  MARIADB_INSTANT: 18,
  MARIADB_COMPRESSED: 34354,
  MARIADB_COMPRESSED_AND_ENCRYPTED: 37401,
} as const;

/** Has the header, records and directory of an index page. Only MySQL 8 writes tablespaces with SDI. */
export function isTreePage(page: Uint8Array, spaceHasSdi: boolean): boolean {
  const type = pageTypeOf(page);
  if (type === NewerPageType.MARIADB_INSTANT) return !spaceHasSdi;
  return type === PageType.INDEX || type === PageType.RTREE || type === NewerPageType.SDI;
}
