// The records of one index page, found without trusting any of its bytes.
import { CorruptionError } from '../../common/errors';
import { read16 } from '../../format/bytes';
import { dataSizeOf, heapStartOf, INDEX_PAGE, infimumOf, isCompact, isSupremum } from '../../format/index-page';
import { OVERFLOW_POINTER_SIZE } from '../../format/overflow';
import type { RecordFields } from '../../format/record';
import { headerSizeOf, nextRecord } from '../../format/record-header';
import { type IndexDecoder, isMetadataRecord } from '../definition/index-decoder';

const heapTopOf = (page: Buffer): number => Math.min(read16(page, INDEX_PAGE.heapTop), page.length);

/** Follows a list of records until it leaves the heap; `end` is where it went. A list that loops ends at 1. */
function follow(page: Buffer, first: number): { origins: number[]; end: number } {
  const compact = isCompact(page);
  const [low, high] = [heapStartOf(compact) + headerSizeOf(compact), heapTopOf(page)];
  const origins: number[] = [];
  let at = first;
  for (; at >= low && at <= high; at = nextRecord(page, at, compact)) {
    if (origins.push(at) > high / headerSizeOf(compact)) return { origins: [...new Set(origins)], end: 1 };
  }
  return { origins, end: at };
}

const recordList = (page: Buffer): ReturnType<typeof follow> =>
  follow(page, nextRecord(page, infimumOf(isCompact(page)), isCompact(page)));

/** In key order, as far as the list goes. */
export const listedRecords = (page: Buffer): number[] => recordList(page).origins;
export const garbageRecords = (page: Buffer): number[] => follow(page, read16(page, INDEX_PAGE.firstGarbage)).origins;

/** As `decoder.locate`, but throws `CorruptionError` unless the record is one that the index could hold. */
function locateChecked(decoder: IndexDecoder, page: Buffer, origin: number): RecordFields {
  const record = decoder.locate(page, origin);
  const { fields, compact } = decoder.form;
  if (!(record.first >= heapStartOf(compact) && record.last <= heapTopOf(page))) {
    throw new CorruptionError("a record runs out of the page's heap");
  }
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at];
    if (compact && field.fixedLength !== 0) continue;
    const length = record.end(at) - record.start(at);
    let possible = length >= 0 && length <= field.maxLength;
    if (record.isNull(at)) possible = field.nullable;
    else if (record.isExternal(at)) possible = length >= OVERFLOW_POINTER_SIZE;
    else if (field.fixedLength !== 0) possible = length === field.fixedLength;
    if (!possible) {
      throw new CorruptionError(`\`${field.name}\` cannot be ${record.isNull(at) ? 'NULL' : `${length} bytes long`}`);
    }
  }
  return record;
}

/**
 * The rows of a leaf in key order, delete-marked ones included. Their sizes must add up to what the page header
 * says, to the byte, which hardly any wrong definition or damaged record survives. Throws `CorruptionError`.
 */
export function verifiedRecords(decoder: IndexDecoder, leaf: Buffer): number[] {
  const { origins, end } = recordList(leaf);
  if (!isSupremum(end) || isCompact(leaf) !== decoder.index.compact)
    throw new CorruptionError('its record list is broken');
  const hasMetadata = origins.length > 0 && isMetadataRecord(leaf, origins[0]);
  if (hasMetadata) origins.shift();
  let size = 0;
  for (const origin of origins) size += locateChecked(decoder, leaf, origin).size;
  const stated = dataSizeOf(leaf);
  if (hasMetadata ? size >= stated : size !== stated) {
    throw new CorruptionError(`its ${origins.length} records take ${stated} bytes, not ${size}`);
  }
  return origins;
}

/** Those of the records that the index could hold, for a page that is not sound as a whole. */
export function possibleRecords(decoder: IndexDecoder, leaf: Buffer, origins: number[]): number[] {
  return origins.filter((origin) => {
    try {
      return !isMetadataRecord(leaf, origin) && !!locateChecked(decoder, leaf, origin);
    } catch (error) {
      if (error instanceof CorruptionError) return false;
      throw error;
    }
  });
}
