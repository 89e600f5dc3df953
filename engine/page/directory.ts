// The page directory: a slot for the last record of each group, so that a page can be searched by bisection.
import { CorruptionError } from '../common/errors';
import { write16 } from '../format/bytes';
import { pageNoOf, spaceIdOf } from '../format/fil-page';
import { INDEX_PAGE, MAX_OWNED, MIN_OWNED, SLOT_SIZE, slotCountOf, slotOffset, slotRecord } from '../format/index-page';
import { nextRecord, ownedCountOf, setOwnedCount } from '../format/record-header';

function brokenChain(page: Buffer): CorruptionError {
  return new CorruptionError(`The records of page ${pageNoOf(page)} in tablespace ${spaceIdOf(page)} are not linked`);
}

/** The last record of the group that a record is in. */
export function ownerOf(page: Buffer, record: number, compact: boolean): number {
  for (let steps = 0; ownedCountOf(page, record, compact) === 0; steps++) {
    if (steps > MAX_OWNED) throw brokenChain(page);
    record = nextRecord(page, record, compact);
  }
  return record;
}

export function slotOfOwner(page: Buffer, owner: number): number {
  for (let slot = slotCountOf(page) - 1; slot >= 0; slot--) if (slotRecord(page, slot) === owner) return slot;
  throw brokenChain(page);
}

/** Records link only forwards, so this walks from the end of the group before. */
export function recordBefore(page: Buffer, record: number, slot: number, compact: boolean): number {
  let previous = slotRecord(page, slot - 1);
  for (let steps = 0; steps <= MAX_OWNED; steps++) {
    const next = nextRecord(page, previous, compact);
    if (next === record) return previous;
    previous = next;
  }
  throw brokenChain(page);
}

export function previousRecord(page: Buffer, record: number, compact: boolean): number {
  return recordBefore(page, record, slotOfOwner(page, ownerOf(page, record, compact)), compact);
}

export function setSlot(page: Buffer, slot: number, owner: number, owned: number, compact: boolean): void {
  write16(page, slotOffset(page, slot), owner);
  setOwnedCount(page, owner, compact, owned);
}

/** Counts a new record in its group, and halves a group that grows too large. */
export function joinGroup(page: Buffer, record: number, compact: boolean): void {
  const owner = ownerOf(page, record, compact);
  const owned = ownedCountOf(page, owner, compact) + 1;
  if (owned <= MAX_OWNED) return setOwnedCount(page, owner, compact, owned);

  const slot = slotOfOwner(page, owner);
  const slots = slotCountOf(page);
  const lowerHalf = owned >> 1;
  let middle = slotRecord(page, slot - 1);
  for (let i = 0; i < lowerHalf; i++) middle = nextRecord(page, middle, compact);
  page.copyWithin(slotOffset(page, slots), slotOffset(page, slots - 1), slotOffset(page, slot) + SLOT_SIZE);
  write16(page, INDEX_PAGE.slotCount, slots + 1);
  setSlot(page, slot, middle, lowerHalf, compact);
  setOwnedCount(page, owner, compact, owned - lowerHalf);
}

/** Mends a group that has lost a record, by taking one from the next group or joining it. */
export function balanceGroup(page: Buffer, slot: number, compact: boolean): void {
  const slots = slotCountOf(page);
  const owner = slotRecord(page, slot);
  const owned = ownedCountOf(page, owner, compact);
  if (owned >= MIN_OWNED || slot === slots - 1) return;

  const nextOwner = slotRecord(page, slot + 1);
  const nextOwned = ownedCountOf(page, nextOwner, compact);
  setOwnedCount(page, owner, compact, 0);
  if (nextOwned > MIN_OWNED) {
    setSlot(page, slot, nextRecord(page, owner, compact), owned + 1, compact);
    setOwnedCount(page, nextOwner, compact, nextOwned - 1);
    return;
  }
  setOwnedCount(page, nextOwner, compact, owned + nextOwned);
  const lastSlot = slotOffset(page, slots - 1);
  page.copyWithin(lastSlot + SLOT_SIZE, lastSlot, slotOffset(page, slot));
  write16(page, lastSlot, 0);
  write16(page, INDEX_PAGE.slotCount, slots - 1);
}
