// An entry of a spilled hash table, in words of four bytes:
//
//   0  the key's hash, never negative
//   1  the length of the entry, in words
//   2  the length of the key in bytes, times 8, plus its kind
//   3  the key, padded with zeros
//      if there are values: their length in bytes, then the values
import { copyBytes } from '../../format/bytes';
import type { Key } from '../../values/compare';
import { deserializeValues, serializeBriefly } from '../../values/serialize';
import type { Value } from '../../values/value';

export const WORD = 4;
export const LENGTH_AT = 1;
const KEY_HEADER_AT = 2;
const KEY_AT = 3;

const Kind = { Integer: 0, Double: 1, NarrowText: 2, WideText: 3, Other: 4 } as const;
const KIND_BITS = 3;
const WIDE_CHARACTER = /[\u0100-\uffff]/;
/** Few enough bits for V8 to keep a hash as a small integer. */
export const HASH_MASK = 0x3fff_ffff;
/** So many consecutive integers get consecutive hashes, so that a search in key order seldom needs another block. */
const NEIGHBOURS = 256;

const wordsFor = (bytes: number): number => (bytes + WORD - 1) >>> 2;
const keyEnd = (words: Int32Array, at: number): number =>
  at + KEY_AT + wordsFor(words[at + KEY_HEADER_AT] >>> KIND_BITS);

export function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85eb_ca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2_ae35);
  return word ^ (word >>> 16);
}

/** Memory that is read both as words and as bytes. */
export class Words {
  readonly words: Int32Array;
  readonly bytes: Buffer;

  constructor(length: number) {
    this.words = new Int32Array(new ArrayBuffer(length * WORD));
    this.bytes = Buffer.from(this.words.buffer);
  }
}

export function copyEntry(from: Int32Array, at: number, to: Int32Array, position: number): number {
  const length = from[at + LENGTH_AT];
  if (length > 64) to.set(from.subarray(at, at + length), position);
  else for (let word = 0; word < length; word++) to[position + word] = from[at + word];
  return position + length;
}

export function valuesOf({ words, bytes }: Words, at: number): Value[] {
  const sizeAt = keyEnd(words, at);
  if (sizeAt === at + words[at + LENGTH_AT]) return [];
  const start = (sizeAt + 1) * WORD;
  return deserializeValues(bytes, start, start + words[sizeAt]);
}

/** The one entry that is being searched for or added. */
export class Entry {
  private memory = new Words(64);

  get words(): Int32Array {
    return this.memory.words;
  }

  get hash(): number {
    return this.words[0];
  }

  get length(): number {
    return this.words[LENGTH_AT];
  }

  setKey(key: Key | null): void {
    if (typeof key === 'number' && (key | 0) === key) {
      const { words } = this;
      const within = key & (NEIGHBOURS - 1);
      words[0] = (scramble(key - within) + within) & HASH_MASK;
      words[LENGTH_AT] = KEY_AT + 1;
      words[KEY_HEADER_AT] = (WORD << KIND_BITS) | Kind.Integer;
      words[KEY_AT] = key;
    } else if (typeof key === 'number') {
      this.memory.bytes.writeDoubleLE(key, KEY_AT * WORD);
      this.finishKey(Kind.Double, 2 * WORD);
    } else if (typeof key === 'string') this.setText(key, WIDE_CHARACTER.test(key) ? Kind.WideText : Kind.NarrowText);
    else this.setText(String(key), Kind.Other);
  }

  addValues(values: readonly Value[]): void {
    const serialized = serializeBriefly(values);
    const sizeAt = this.length;
    const length = sizeAt + 1 + wordsFor(serialized.length);
    const { words, bytes } = this.reserve(length);
    words[LENGTH_AT] = length;
    words[sizeAt] = serialized.length;
    copyBytes(serialized.bytes, 0, serialized.length, bytes, (sizeAt + 1) * WORD);
  }

  hasKeyOf(other: Int32Array, at: number): boolean {
    const { words } = this;
    if (words[0] !== other[at]) return false;
    const end = keyEnd(words, 0);
    for (let word = KEY_HEADER_AT; word < end; word++) if (words[word] !== other[at + word]) return false;
    return true;
  }

  private setText(text: string, kind: number): void {
    const wide = kind === Kind.WideText;
    const size = wide ? 2 * text.length : text.length;
    const { words, bytes } = this.reserve(KEY_AT + wordsFor(size));
    words[KEY_AT + wordsFor(size) - 1] = 0;
    bytes.write(text, KEY_AT * WORD, wide ? 'utf16le' : 'latin1');
    this.finishKey(kind, size);
  }

  private finishKey(kind: number, size: number): void {
    const { words } = this;
    const end = KEY_AT + wordsFor(size);
    words[LENGTH_AT] = end;
    words[KEY_HEADER_AT] = (size << KIND_BITS) | kind;
    let hash = 0;
    for (let word = KEY_HEADER_AT; word < end; word++) {
      hash = Math.imul(hash ^ words[word], 0x9e37_79b1);
      hash ^= hash >>> 15;
    }
    words[0] = scramble(hash) & HASH_MASK;
  }

  private reserve(length: number): Words {
    const { words } = this;
    if (length > words.length) (this.memory = new Words(2 * length)).words.set(words);
    return this.memory;
  }
}
