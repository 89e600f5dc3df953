// A page, a log block or a record, told as nested runs of bytes.
import { read16, read32, read64 } from '../../format/bytes';
import { NO_PAGE } from '../../format/fil-page';
import { type FileAddress, LIST_BASE, LIST_NODE, readAddress } from '../../format/file-list';
import { fieldsOf, type Layout, type LayoutField } from '../../format/layout';
import { inodeAddressOf, SEGMENT_HEADER } from '../../format/space-pages';
import type { RollPointer } from '../../format/system-columns';
import { hexText } from '../index-info';

/** Something that a value names. */
export type Link =
  | { to: 'page'; space: number; page: number; offset?: number }
  | { to: 'extent'; space: number; extent: number }
  | { to: 'segment'; space: number; segment?: number; inode?: FileAddress }
  | { to: 'tree'; space: number; page: number }
  | { to: 'lsn'; lsn: number }
  | { to: 'rollbackSegment'; space: number; page: number }
  | { to: 'undo'; space?: number; rseg?: number; page: number; offset: number };

/** What a run of bytes is to a picture. */
export type Tone = 'frame' | 'header' | 'fixed' | 'data' | 'marked' | 'garbage' | 'free' | 'directory';

export interface Part {
  /** InnoDB's name for a field, or in camel case a name of ours. The workbench explains a part by it. */
  name: string;
  /** Which one of its kind: a key, a column's name, a slot's number. */
  label?: string;
  start: number;
  end: number;
  value?: string;
  link?: Link;
  /** Parts without one take their parent's. */
  tone?: Tone;
  parts?: Part[];
  /** It has parts, which are decoded only while a byte of it is the focus. */
  folded?: boolean;
}

/** Bytes, and the place that their page numbers and offsets are relative to. */
export interface Located {
  bytes: Buffer;
  space: number;
  page: number;
}

export type Refinements = Record<string, (part: Part) => Partial<Part>>;

export const addressText = (address: FileAddress | null): string =>
  address ? `${address.pageNo}:${address.offset}` : 'FIL_NULL';

export const pageLink = (space: number, page: number, offset?: number): Link => ({ to: 'page', space, page, offset });

export function undoLink({ rollbackSegment, pageNo, offset }: RollPointer): Link | undefined {
  return pageNo === 0 ? undefined : { to: 'undo', rseg: rollbackSegment, page: pageNo, offset };
}

export function pageValue(space: number, pageNo: number): Pick<Part, 'value' | 'link'> {
  return pageNo === NO_PAGE ? { value: 'FIL_NULL' } : { value: String(pageNo), link: pageLink(space, pageNo) };
}

/** A number beside the name of the constant that it equals. */
export function named(constants: Record<string, number>): (part: Part) => Partial<Part> {
  return ({ value }) => {
    const name = Object.keys(constants).find((key) => String(constants[key]) === value);
    return name ? { value: `${value} (${name})` } : {};
  };
}

function numberText(bytes: Buffer, start: number, size: number): string {
  return String(size === 8 ? bytes.readBigUInt64BE(start) : bytes.readUIntBE(start, size));
}

function meaningOf(at: Located, { kind, size }: LayoutField, start: number): Partial<Part> {
  const { bytes, space, page } = at;
  switch (kind) {
    case 'number':
      return { value: size > 8 ? hexText(bytes.subarray(start, start + size)) : numberText(bytes, start, size) };
    case 'flags':
    case 'bytes':
      return { value: hexText(bytes.subarray(start, start + size)) };
    case 'lsn': {
      const lsn = read64(bytes, start);
      return { value: numberText(bytes, start, size), link: lsn === 0 ? undefined : { to: 'lsn', lsn } };
    }
    case 'page':
      return pageValue(space, read32(bytes, start));
    case 'offset': {
      const offset = read16(bytes, start);
      return { value: String(offset), link: offset === 0 ? undefined : pageLink(space, page, offset) };
    }
    case 'address': {
      const address = readAddress(bytes, start);
      return {
        value: addressText(address),
        link: address ? pageLink(space, address.pageNo, address.offset) : undefined,
      };
    }
    case 'listBase':
      return { value: String(read32(bytes, start)), parts: layoutParts(at, LIST_BASE, start) };
    case 'listNode': {
      const parts = layoutParts(at, LIST_NODE, start);
      return { value: parts.map((part) => part.value).join(' ⇄ '), parts };
    }
    case 'segment': {
      const inode = inodeAddressOf(bytes, start);
      if (!inode || inode.offset === 0) return { value: '—' };
      const link: Link = { to: 'segment', space, inode };
      return { value: addressText(inode), link, parts: layoutParts(at, SEGMENT_HEADER, start) };
    }
  }
}

/** The fields of a layout that starts at `base`. `refine` adds, by key, what the layout cannot know. */
export function layoutParts(at: Located, layout: Layout, base = 0, refine: Refinements = {}): Part[] {
  return fieldsOf(layout)
    .filter((field) => base + field.offset + Math.min(field.size, 16) <= at.bytes.length)
    .map((field) => {
      const start = base + field.offset;
      const end = Math.min(start + field.size, at.bytes.length);
      const part = { name: field.name, start, end, ...meaningOf(at, field, start) };
      return { ...part, ...refine[field.key]?.(part) };
    });
}

/** A part that is just the sum of others. */
export function group(name: string, tone: Tone | undefined, parts: Part[], more: Partial<Part> = {}): Part {
  const start = Math.min(...parts.map((part) => part.start));
  return { name, tone, start, end: Math.max(...parts.map((part) => part.end)), parts, ...more };
}

/** Nothing, if the run is empty. */
export function run(name: string, tone: Tone | undefined, start: number, end: number): Part[] {
  return end > start ? [{ name, tone, start, end }] : [];
}

/** Decodes the inside of one of many alike only if it holds the focus, which keeps a page's answer small. */
export function foldable(part: Part, focus: number | null, inside: () => Part[]): Part {
  if (focus !== null && focus >= part.start && focus < part.end) part.parts = inside();
  else part.folded = true;
  return part;
}

/** In order of position, with every gap between `start` and `end` named as free. */
export function withGaps(parts: Part[], start: number, end: number): Part[] {
  const whole: Part[] = [];
  let at = start;
  for (const part of parts.toSorted((a, b) => a.start - b.start)) {
    if (part.start > at) whole.push(...run('unusedBytes', 'free', at, Math.min(part.start, end)));
    whole.push(part);
    at = Math.max(at, part.end);
  }
  return [...whole, ...run('unusedBytes', 'free', at, end)];
}
