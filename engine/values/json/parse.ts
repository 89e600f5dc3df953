import { LONE_SURROGATE } from '../charsets/utf8';
import { MAX_UNSIGNED_BIGINT, MIN_BIGINT } from '../column-type';
import { jsonTooDeep } from '../errors';
import { type JsonNode, type JsonObject, MAX_JSON_DEPTH } from './document';

/** Why a text is not JSON, in the words of MySQL's messages. Callers wrap it in the error that fits their use. */
export class JsonSyntaxError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

const WORDS = { null: null, true: true, false: false };
const SPACES = /[ \t\r\n]*/y;
const NUMBER = /-?(?:0|[1-9]\d*)(\.\d*)?([eE][+-]?\d*)?/y;
// eslint-disable-next-line no-control-regex
const PLAIN_CHARACTERS = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** `JSON.parse` would lose large integers, the difference between 1 and 1.0, and the first of two equal keys. */
class JsonParser {
  private at = 0;

  constructor(private readonly text: string) {}

  document(): JsonNode {
    if (this.peek() === undefined) throw this.fault('The document is empty.');
    const root = this.value(0);
    if (this.peek() !== undefined) throw this.fault('The document root must not follow by other values.');
    return root;
  }

  private fault(message: string): JsonSyntaxError {
    return new JsonSyntaxError(message, Buffer.byteLength(this.text.slice(0, this.at)));
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private peek(): string | undefined {
    this.match(SPACES);
    return this.text[this.at];
  }

  private accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private value(depth: number): JsonNode {
    if (depth >= MAX_JSON_DEPTH) throw jsonTooDeep();
    if (this.accept('[')) return this.array(depth + 1);
    if (this.accept('{')) return this.object(depth + 1);
    if (this.text[this.at] === '"') return this.string();
    for (const [word, value] of Object.entries(WORDS)) {
      if (!this.text.startsWith(word, this.at)) continue;
      this.at += word.length;
      return value;
    }
    return this.number();
  }

  private array(depth: number): JsonNode[] {
    const elements: JsonNode[] = [];
    if (this.accept(']')) return elements;
    do elements.push(this.value(depth));
    while (this.accept(','));
    if (!this.accept(']')) throw this.fault("Missing a comma or ']' after an array element.");
    return elements;
  }

  private object(depth: number): JsonObject {
    const members: JsonObject = new Map();
    if (this.accept('}')) return members;
    do {
      if (this.peek() !== '"') throw this.fault('Missing a name for object member.');
      const key = this.string();
      if (!this.accept(':')) throw this.fault('Missing a colon after a name of object member.');
      const value = this.value(depth);
      if (!members.has(key)) members.set(key, value);
    } while (this.accept(','));
    if (!this.accept('}')) throw this.fault("Missing a comma or '}' after an object member.");
    return members;
  }

  private string(): string {
    const start = this.at++;
    do this.match(PLAIN_CHARACTERS);
    while (this.match(ESCAPE));
    const stop = this.text[this.at];
    if (stop === undefined) throw this.fault('Missing a closing quotation mark in string.');
    if (stop !== '"')
      throw this.fault(stop === '\\' ? 'Invalid escape character in string.' : 'Invalid encoding in string.');
    const string = JSON.parse(this.text.slice(start, ++this.at)) as string;
    if (LONE_SURROGATE.test(string)) throw this.fault('The surrogate pair in string is invalid.');
    return string;
  }

  private number(): bigint | number {
    const [text, fraction, exponent] = this.match(NUMBER) ?? [];
    if (text === undefined) throw this.fault('Invalid value.');
    if (fraction === '.') throw this.fault('Miss fraction part in number.');
    if (exponent && !/\d$/.test(exponent)) throw this.fault('Miss exponent in number.');
    if (!fraction && !exponent && text.length <= 20) {
      const integer = BigInt(text);
      if (integer >= MIN_BIGINT && integer <= MAX_UNSIGNED_BIGINT) return integer;
    }
    if (!Number.isFinite(Number(text))) throw this.fault('Number too big to be stored in double.');
    return Number(text);
  }
}

export function parseJson(text: string): JsonNode | JsonSyntaxError {
  try {
    return new JsonParser(text).document();
  } catch (error) {
    if (error instanceof JsonSyntaxError) return error;
    throw error;
  }
}
