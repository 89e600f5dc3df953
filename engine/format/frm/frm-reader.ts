import { isUtf8 } from 'node:buffer';
import { CorruptionError } from '../../common/errors';
import { decodeAll } from '../../values/charset';
import { charsetOf } from '../../values/collation';
import { LATIN1_SWEDISH_CI } from '../../values/stored-type';

export const damagedFrm = (what: string): CorruptionError => new CorruptionError(`The .frm file is damaged: ${what}`);

/** Reads a section of a .frm file in order, and never past its end. */
export class FrmReader {
  constructor(
    private readonly bytes: Buffer,
    private at = 0,
  ) {}

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  take(length: number): Buffer {
    if (length < 0 || length > this.remaining) throw damagedFrm('a section runs past its end');
    return this.bytes.subarray(this.at, (this.at += length));
  }

  number(width: number): number {
    return this.take(width).readUIntLE(0, width);
  }

  /** Bytes after their two-byte length. */
  counted(): Buffer {
    return this.take(this.number(2));
  }

  /** Consumes the terminator too. */
  until(terminator: number): Buffer {
    const bytes = this.take(this.bytes.indexOf(terminator, this.at) - this.at);
    this.at++;
    return bytes;
  }

  /** Items between separators, of which the first byte is one, up to a zero. */
  nameList(): Buffer[] {
    const separator = this.number(1);
    const items: Buffer[] = [];
    while (separator !== 0 && this.remaining > 0 && this.bytes[this.at] !== 0) items.push(this.until(separator));
    if (separator !== 0 && this.remaining > 0) this.at++;
    return items;
  }
}

/** Comments are meant to be UTF-8, but old servers kept whatever bytes the client sent. */
export function decodeComment(bytes: Buffer, collation: number): string {
  if (isUtf8(bytes)) return bytes.toString();
  const charset = charsetOf({ collation });
  const readable = charset.minBytes === 1 && !/^(utf8|binary|ascii)/.test(charset.name);
  return decodeAll(readable ? charset : charsetOf({ collation: LATIN1_SWEDISH_CI }), bytes);
}
