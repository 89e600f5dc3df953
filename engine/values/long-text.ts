import { allocateValue } from '../common/long-buffers';
import { PAUSE, type Steps } from '../common/steps';
import { type Charset, wholeCharactersWithin } from './charset';
import { StoredText } from './stored-text';

/** Longer text is worth keeping as bytes. Only MEDIUMTEXT and LONGTEXT can hold it. */
export const LONGEST_SHORT_TEXT = 64 * 1024;

/**
 * Text that stays bytes on its way between a client and a column, because a string must be made in one go, which
 * keeps others waiting. Unlike other `StoredText`, it never changes. Expressions get it decoded (`metered`).
 */
export class LongText extends StoredText {
  private text: string | undefined;

  constructor(
    bytes: Buffer,
    charset: Charset,
    /** Otherwise it comes from a client, and may hold bytes that are no characters. */
    private readonly checked: boolean,
  ) {
    super(charset);
    this.pointAt(bytes, 0, bytes.length);
  }

  override decode(): string {
    return (this.text ??= this.decodePart(0, this.end));
  }

  /** The same text in a character set. If that lacks a character, it is `replaced` by `?`, or the result is null. */
  *convert(to: Charset, lacking: 'replaced' | 'refused'): Steps<LongText | null> {
    const { bytes, charset } = this;
    if (to === charset && this.checked) return this;
    const converted = to === charset ? undefined : allocateValue(bytes.length * to.maxBytes);
    let length = 0;
    for (let start = 0, end; start < bytes.length; start = end) {
      end = Math.min(bytes.length, start + wholeCharactersWithin(charset, bytes.subarray(start), LONGEST_SHORT_TEXT));
      const text = this.decodePart(start, end);
      if (lacking === 'refused' && to.firstInvalid(text) >= 0) return null;
      if (converted) length += to.encode(text).copy(converted, length);
      yield PAUSE;
    }
    return new LongText(converted?.subarray(0, length) ?? bytes, to, true);
  }

  private decodePart(start: number, end: number): string {
    const { charset, bytes } = this;
    return this.checked ? charset.decode(bytes, start, end) : charset.decodeExact(bytes, start, end);
  }
}
