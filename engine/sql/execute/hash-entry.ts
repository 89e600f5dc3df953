// An entry of a spilled hash table, in words of four bytes:
//
//   0  the key's hash, never negative
//   1  the length of the entry, in words
//   2  the length of the key in bytes, times 8, plus its kind
//   3  the key, padded with zeros
//      if there are values: their length in bytes, then the values
//
// A question, which is a search put off until later, has a number after its key, as has a numbered row. An answer is:
//
//   0  that number
//   1  the length of the answer, in words
//   2  for each entry found: the length of its values in bytes, then the values
import { copyBytes } from '../../format/bytes';
import type { Key } from '../../values/compare';
import { deserializeValues, serializeBriefly } from '../../values/serialize';
import type { Value } from '../../values/value';
import type { RowReader } from './spilled-rows';

export const WORD = 4;
export const LENGTH_AT = 1;
const KEY_HEADER_AT = 2;
const KEY_AT = 3;
const FOUND_AT = 2;

const Kind = { Integer: 0, Double: 1, NarrowText: 2, WideText: 3, Other: 4 } as const;
const KIND_BITS = 3;
const WIDE_CHARACTER = /[\u0100-\uffff]/;
/** Few enough bits for V8 to keep a hash as a small integer. */
export const HASH_MASK = 0x3fff_ffff;
/** So many consecutive integers get consecutive hashes, so that a search in key order seldom needs another block. */
export const NEIGHBOURS = 256;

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

export function haveSameKey(words: Int32Array, at: number, other: Int32Array, otherAt: number): boolean {
  if (words[at] !== other[otherAt]) return false;
  const end = keyEnd(words, at) - at;
  for (let word = KEY_HEADER_AT; word < end; word++) if (words[at + word] !== other[otherAt + word]) return false;
  return true;
}

function valuesAt({ words, bytes }: Words, sizeAt: number): Value[] {
  const start = (sizeAt + 1) * WORD;
  return deserializeValues(bytes, start, start + words[sizeAt]);
}

export const valuesOf = (memory: Words, at: number): Value[] => valuesAt(memory, keyEnd(memory.words, at));

export const numberOf = (words: Int32Array, at: number): number => words[keyEnd(words, at)];

export const isEmptyAnswer = (words: Int32Array, at: number): boolean => words[at + LENGTH_AT] === FOUND_AT;

export class AnswerReader implements RowReader {
  private at: number;
  private readonly end: number;

  constructor(
    private readonly memory: Words,
    answerAt: number,
  ) {
    this.at = answerAt + FOUND_AT;
    this.end = answerAt + memory.words[answerAt + LENGTH_AT];
  }

  read(): Value[] | undefined {
    const { memory, at } = this;
    if (at === this.end) return undefined;
    this.at += 1 + wordsFor(memory.words[at]);
    return valuesAt(memory, at);
  }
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

  setNumberedKey(key: Key, number: number): void {
    this.setKey(key);
    this.addWord(number);
  }

  startAnswer(number: number): void {
    this.words[0] = number;
    this.words[LENGTH_AT] = FOUND_AT;
  }

  /** Adds the values of that entry to this answer. False if it is only a key. */
  addFound(from: Int32Array, at: number, numbered = false): boolean {
    const start = keyEnd(from, at) + Number(numbered);
    const size = at + from[at + LENGTH_AT] - start;
    if (size === 0) this.addWord(0);
    const { length } = this;
    const { words } = this.reserve(length + size);
    for (let word = 0; word < size; word++) words[length + word] = from[start + word];
    words[LENGTH_AT] = length + size;
    return size > 0;
  }

  private addWord(word: number): void {
    const { words } = this.reserve(this.length + 1);
    words[words[LENGTH_AT]++] = word;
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
