import type { Charset } from '../../values/charset';
import { SURROGATE } from '../../values/charsets/utf8';
import { charsetOf } from '../../values/collation';
import { collatorOf } from '../../values/collator';
import { BINARY_COLLATION } from '../../values/column-type';
import { raise } from '../../values/context';
import { offsetOfCharacter, stringReader } from '../../values/convert-string';
import { displayLength } from '../../values/field-type';
import { commonDerivation, type Derivation, stringType } from './collations';
import { Coercibility, type Compiled, type ExpressionContext } from './compiled';
import { resultTooLong } from './errors';
import { asBytes, mapOperand, type Operand, through } from './operands';

export const lengthOf = (source: Compiled): number => displayLength(source.type);

export function characterCount(text: string): number {
  return SURROGATE.test(text) ? [...text].length : text.length;
}

/** Positions count characters, from 0. */
export function sliceCharacters(text: string, start: number, end = Infinity): string {
  if (!SURROGATE.test(text)) return text.slice(start, end);
  return text.slice(offsetOfCharacter(text, start), offsetOfCharacter(text, end));
}

/** The collation that a string operation works in. It sees bytes as a string too, one character for each. */
export class StringDomain {
  readonly isBytes: boolean;
  readonly charset: Charset;

  constructor(
    readonly derivation: Derivation,
    private readonly context: ExpressionContext,
  ) {
    this.isBytes = derivation.collation === BINARY_COLLATION;
    this.charset = charsetOf(derivation);
  }

  static of(
    operands: readonly Compiled[],
    name: string,
    context: ExpressionContext,
    use: 'result' | 'comparison' = 'result',
  ): StringDomain {
    return new StringDomain(commonDerivation(operands, name.toLowerCase(), context, use), context);
  }

  /** For text that a function makes up. */
  static ofConnection(context: ExpressionContext): StringDomain {
    return new StringDomain({ collation: context.connectionCollation, coercibility: Coercibility.Literal }, context);
  }

  read(source: Compiled): Operand<string> {
    if (this.isBytes) return mapOperand(asBytes(source), (bytes) => bytes.toString('latin1'));
    return through(source, stringReader(source.type, this.charset));
  }

  /** The same for two characters exactly if the collation takes one for the other. */
  identifier(): (codePoint: number) => number | string {
    return this.isBytes ? (codePoint) => codePoint : collatorOf(this.derivation).identify;
  }

  /** False, with a warning, if a result of so many characters would be more than a client can be sent. */
  allows(length: number, name: string): boolean {
    const limit = this.context.variables.maxAllowedPacket;
    if (length > limit) raise(this.context, resultTooLong(name.toLowerCase(), limit));
    return length <= limit;
  }

  result(length: number, text: Operand<string>, nullable = true): Compiled {
    const { collation, coercibility } = this.derivation;
    const evaluate = this.isBytes ? mapOperand(text, (bytes) => Buffer.from(bytes, 'latin1')) : text;
    return { type: stringType(length, collation), nullable, coercibility, evaluate };
  }
}
