// The difference between two images of a page, field by field.
import type { PageView } from '../../inspect/page-view';
import type { Part } from '../../inspect/parts/part';

const MOST_CHANGES = 40;
/** Each look inside a record decodes the page again. */
const MOST_OPENED = 8;

export interface ChangedField extends Pick<Part, 'name' | 'label' | 'start' | 'end'> {
  /** The record, inode or descriptor that it is a field of. */
  within: Pick<Part, 'name' | 'label'> | null;
  /** Null for a part that the step made. */
  before: string | null;
  after: string;
}

/** Decodes one image, with the part that holds a byte in full. */
type Decode = (focus: number | null) => PageView;

const twinIn = (parts: readonly Part[] | undefined, { name, start, end, label }: Part): Part | undefined =>
  parts?.find(
    (other) =>
      other.name === name &&
      (other.start === start || other.end === end) &&
      (other.label === label || name !== 'record'),
  );

function partAt(parts: readonly Part[], wanted: Part): Part | undefined {
  const around = parts.find(({ start, end }) => start <= wanted.start && wanted.start < end);
  return around && (around.name === wanted.name ? around : partAt(around.parts ?? [], wanted));
}

export function changedFields(before: Decode, after: Decode): ChangedField[] {
  const [old, now] = [before(null), after(null)];
  const changes: ChangedField[] = [];
  let opened = 0;

  function compare(part: Part, twin: Part | undefined, within: ChangedField['within']): void {
    const { name, label, start, end } = part;
    const same = Buffer.compare(old.bytes.subarray(start, end), now.bytes.subarray(start, end)) === 0;
    if (changes.length === MOST_CHANGES || (part.tone === 'free' && !part.parts) || (same && twin && name !== 'heap'))
      return;
    if (twin && part.folded && opened++ < MOST_OPENED) {
      return compare(partAt(after(start).parts, part) ?? part, partAt(before(twin.start).parts, twin), within);
    }
    const isItem = part.tone !== undefined && (label !== undefined || part.tone === 'fixed');
    if (part.parts?.length && (twin || !isItem)) {
      for (const inner of part.parts) compare(inner, twinIn(twin?.parts, inner), isItem ? { name, label } : within);
    } else if (twin ? part.value !== twin.value || (part.value === undefined && !same) : !same || isItem) {
      const size = (each: Part): string => each.value ?? `${each.end - each.start} B`;
      changes.push({ name, label, start, end, within, before: twin ? size(twin) : null, after: size(part) });
    }
  }

  for (const part of now.parts) compare(part, twinIn(old.parts, part), null);
  return changes;
}
