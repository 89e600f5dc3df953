import { type Charset, charsetByName, decodeAll } from '../../values/charset';
import { EncodingSurvey, markedEncoding } from '../../values/file-encoding';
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

/** Without one the bytes go to the engine as UTF-8, and the statement that holds others is refused. */
function evidentCodePage(head: Buffer): string | undefined {
  const survey = new EncodingSurvey();
  // The last character may be cut in two, so the sample ends where a line or a statement does.
  survey.add(head.subarray(0, Math.max(head.lastIndexOf('\n'), head.lastIndexOf(';')) + 1));
  const { encoding, sure } = survey.verdict();
  return sure && survey.firstInvalid ? encoding : undefined;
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
  const declared = declaredCharset(head);
  const encoding = markedEncoding(head) ?? (declared ? undefined : evidentCodePage(head));
  yield* withPlainLineEnds(
    encoding ? decoded(chunks(), encoding) : decodedExactly(chunks(), declared ?? charsetByName('utf8mb4')!),
  );
}
