import { wholeCharactersWithin } from '../../values/charset';
import type { StringDomain } from './string-domain';

const LONGEST_CHARACTER = 4;

/** Text that is put together from blocks, and cut at the last whole character within a number of bytes. */
export class LimitedText {
  cut = false;
  private text = '';
  private bytesLeft: number;

  constructor(
    private readonly domain: StringDomain,
    limit: number,
  ) {
    this.bytesLeft = limit;
  }

  append(block: string, isLast: boolean): void {
    if (this.cut) return;
    const { charset, isBytes } = this.domain;
    if (isLast && LONGEST_CHARACTER * block.length <= this.bytesLeft) return void (this.text += block);
    const bytes = isBytes ? Buffer.from(block, 'latin1') : charset.encode(block);
    this.cut = bytes.length > this.bytesLeft;
    if (this.cut) {
      const end = wholeCharactersWithin(charset, bytes, this.bytesLeft);
      this.text += isBytes ? block.slice(0, end) : charset.decode(bytes, 0, end);
    } else this.text += block;
    this.bytesLeft -= bytes.length;
  }

  value(): string | Buffer {
    return this.domain.isBytes ? Buffer.from(this.text, 'latin1') : this.text;
  }
}
