/** How a field's bytes are to be read, and so what it links to. */
export type FieldKind =
  | 'number'
  | 'flags'
  | 'bytes'
  | 'lsn'
  /** A page number in the same tablespace; 0xFFFFFFFF for none. */
  | 'page'
  /** A byte offset in the same page; 0 for none. */
  | 'offset'
  /** A page number and an offset. */
  | 'address'
  | 'listBase'
  | 'listNode'
  /** A space id and the address of a segment's inode. */
  | 'segment';

export interface LayoutField {
  key: string;
  offset: number;
  size: number;
  /** InnoDB's own name for the field, which users search for. */
  name: string;
  kind: FieldKind;
}

type Declaration = readonly [offset: number, size: number, name: string, kind?: FieldKind];

/** Field offsets by key. */
export type Layout<Key extends string = string> = Readonly<Record<Key, number>>;

const described = new WeakMap<Layout, LayoutField[]>();

/** Declares a byte layout once, for the codecs (offsets) and for the hex view (`fieldsOf`). */
export function defineLayout<Key extends string>(declarations: Record<Key, Declaration>): Layout<Key> {
  const fields = Object.entries<Declaration>(declarations).map(
    ([key, [offset, size, name, kind = 'number']]): LayoutField => ({ key, offset, size, name, kind }),
  );
  const layout = Object.freeze(Object.fromEntries(fields.map(({ key, offset }) => [key, offset]))) as Layout<Key>;
  described.set(layout, fields);
  return layout;
}

export function fieldsOf(layout: Layout): readonly LayoutField[] {
  return described.get(layout) ?? [];
}
