// An entry of a spilled hash table, in words of four bytes:
//
//   0  the key's hash, never negative
//   1  the length of the entry, in words
//   2  the length of the key in bytes, times 8, plus its kind
//   3  the key, padded with zeros
//      if there are values: their length in bytes, then the values
//
// A question, which is a search put off until later, may have a number after its key. A numbered row has one between
// its key and its values. An answer has a number where an entry has its hash, so that the same runs sort both:
//
//   0  the number of its question, or of its row
//   1  the length of the answer, in words
//   2  for each entry found: the length of its values in bytes, then the values. For a bare key, one length of 0
//
// Functions take an entry as the words that hold it and its position `at` among them.
import { copyBytes } from '../../format/bytes';
import type { Key } from '../../values/compare';
import { deserializeValues, serializeBriefly } from '../../values/serialize';
import type { Value } from '../../values/value';
import type { RowReader } from './spilled-rows';

export const WORD_BYTES = 4;
export const LENGTH_AT = 1;
const KEY_HEADER_AT = 2;
const KEY_AT = 3;
const FOUND_AT = 2;

/** How a key is written. `Other` is the text of a bigint or of null. */
const Kind = { Integer: 0, Double: 1, NarrowText: 2, WideText: 3, Other: 4 } as const;
type Kind = (typeof Kind)[keyof typeof Kind];
const KIND_BITS = 3;
const WIDE_CHARACTER = /[\u0100-\uffff]/;
/** Few enough bits for V8 to keep a hash as a small integer. */
export const HASH_BITS = 30;
const HASH_MASK = (1 << HASH_BITS) - 1;
/** A number is sorted as a hash is. */
export const GREATEST_NUMBER = HASH_MASK;
/** So many consecutive integers get consecutive hashes, so that a search in key order seldom needs another block. */
export const NEIGHBOURS = 256;
/** Up to here, a loop copies faster than a call of `set`. */
const MOST_LOOPED_WORDS = 64;
const FIRST_ENTRY_WORDS = 64;

const wordsFor = (bytes: number): number => (bytes + WORD_BYTES - 1) >>> 2;
const keyEnd = (words: Int32Array, at: number): number =>
  at + KEY_AT + wordsFor(words[at + KEY_HEADER_AT] >>> KIND_BITS);

/** Lets every bit of a word affect every other: the last step of MurmurHash3. */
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
    this.words = new Int32Array(new ArrayBuffer(length * WORD_BYTES));
    this.bytes = Buffer.from(this.words.buffer);
  }
}

/** Returns the position after the copy. */
export function copyEntry(from: Int32Array, at: number, to: Int32Array, position: number): number {
  const length = from[at + LENGTH_AT];
  if (length > MOST_LOOPED_WORDS) to.set(from.subarray(at, at + length), position);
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
  const start = (sizeAt + 1) * WORD_BYTES;
  return deserializeValues(bytes, start, start + words[sizeAt]);
}

/** Of a row that has no number. */
export const valuesOf = (memory: Words, at: number): Value[] => valuesAt(memory, keyEnd(memory.words, at));

/** Of a numbered question or row. */
export const numberOf = (words: Int32Array, at: number): number => words[keyEnd(words, at)];

export const isEmptyAnswer = (words: Int32Array, at: number): boolean => words[at + LENGTH_AT] === FOUND_AT;

/** Gives the values of each entry that an answer found. */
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

/** Builds one entry, question or answer at a time, at the start of its own words. */
export class Entry {
  private memory = new Words(FIRST_ENTRY_WORDS);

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
      words[KEY_HEADER_AT] = (WORD_BYTES << KIND_BITS) | Kind.Integer;
      words[KEY_AT] = key;
    } else if (typeof key === 'number') {
      this.memory.bytes.writeDoubleLE(key, KEY_AT * WORD_BYTES);
      this.finishKey(Kind.Double, 2 * WORD_BYTES);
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
    copyBytes(serialized.bytes, 0, serialized.length, bytes, (sizeAt + 1) * WORD_BYTES);
  }

  setNumberedKey(key: Key, number: number): void {
    this.setKey(key);
    this.addWord(number);
  }

  startAnswer(number: number): void {
    this.words[0] = number;
    this.words[LENGTH_AT] = FOUND_AT;
  }

  /** Adds the values of that entry to this answer. False if it is a bare key, of which one says all. */
  addFound(from: Int32Array, at: number): boolean {
    const start = keyEnd(from, at);
    const end = at + from[at + LENGTH_AT];
    if (start === end) this.addWord(0);
    else this.addWords(from, start, end);
    return start < end;
  }

  /** Makes an answer of that row alone, under the row's number. */
  setAnswerFromNumberedRow(from: Int32Array, at: number): void {
    this.startAnswer(numberOf(from, at));
    this.addWords(from, keyEnd(from, at) + 1, at + from[at + LENGTH_AT]);
  }

  private addWords(from: Int32Array, start: number, end: number): void {
    let { length } = this;
    const { words } = this.reserve(length + end - start);
    for (let at = start; at < end; at++) words[length++] = from[at];
    words[LENGTH_AT] = length;
  }

  private addWord(word: number): void {
    const { words } = this.reserve(this.length + 1);
    words[words[LENGTH_AT]++] = word;
  }

  private setText(text: string, kind: Kind): void {
    const wide = kind === Kind.WideText;
    const size = wide ? 2 * text.length : text.length;
    const { words, bytes } = this.reserve(KEY_AT + wordsFor(size));
    // Keys are compared in whole words, so the last one is padded.
    if (size > 0) words[KEY_AT + wordsFor(size) - 1] = 0;
    bytes.write(text, KEY_AT * WORD_BYTES, wide ? 'utf16le' : 'latin1');
    this.finishKey(kind, size);
  }

  private finishKey(kind: Kind, size: number): void {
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

  /** Makes room for so many words in all, and keeps what is there. */
  private reserve(length: number): Words {
    const { words } = this;
    if (length > words.length) (this.memory = new Words(2 * length)).words.set(words);
    return this.memory;
  }
}
