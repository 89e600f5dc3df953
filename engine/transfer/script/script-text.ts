import { isUtf8 } from 'node:buffer';
import { type Charset, charsetByName, decodeAll } from '../../values/charset';
import { codePageOf, markedEncoding } from '../../values/file-encoding';
import { decoded, wholeCharacters } from '../input-file';

/** The character set that a dump names at its start. Its bytes are then read as a server would read them. */
export function declaredCharset(head: Buffer): Charset | undefined {
  if (markedEncoding(head)) return undefined;
  const name = /^(?:\/\*!\d*)?\s*SET NAMES ['"]?(\w+)/im.exec(head.toString('latin1'))?.[1];
  return name === undefined ? undefined : charsetByName(name);
}

/** Raw bytes in a dump's binary literals survive this. */
export async function* decodedExactly(chunks: AsyncIterable<Buffer>, charset: Charset): AsyncGenerator<string> {
  for await (const piece of wholeCharacters(chunks)) yield decodeAll(charset, piece);
}

/** As the mysql client does, makes Windows line ends plain, also within strings. */
export async function* withPlainLineEnds(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let held = '';
  for await (const piece of pieces) {
    const text = held + piece;
    held = text.endsWith('\r') ? '\r' : '';
    yield text.slice(0, text.length - held.length).replaceAll('\r\n', '\n');
  }
  yield held;
}

/** The text of a script that can be read only once, such as a pipe: its start must tell its encoding. */
export async function* scriptText(input: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const source = input[Symbol.asyncIterator]();
  const first = await source.next();
  if (first.done) return;
  const head = first.value;
  async function* chunks(): AsyncGenerator<Buffer> {
    yield head;
    yield* { [Symbol.asyncIterator]: () => source };
  }
  const lines = head.subarray(0, head.lastIndexOf('\n') + 1);
  const declared = declaredCharset(head);
  const codePage = declared || isUtf8(lines) ? undefined : codePageOf(lines);
  const encoding = markedEncoding(head) ?? (codePage?.sure ? codePage.encoding : undefined);
  yield* withPlainLineEnds(
    encoding ? decoded(chunks(), encoding) : decodedExactly(chunks(), declared ?? charsetByName('utf8mb4')!),
  );
}
