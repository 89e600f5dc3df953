import { SqlError } from '../../common/errors';
import { makeType, UNSIGNED_BIGINT } from '../../values/column-type';
import { type Key, rowKey, valueComparator } from '../../values/compare';
import { raise } from '../../values/context';
import type { Value } from '../../values/value';
import type { Aggregate, AggregateSpecification } from './aggregates';
import type { ExpressionContext } from './compiled';
import { LimitedText } from './limited-text';
import { strictly } from './operands';
import { SortedList } from './sorted-list';
import { StringDomain } from './string-domain';

interface Piece {
  text: string;
  /** What DISTINCT compares. */
  identity: Key | null;
  keys: Value[];
}

/** A result that may be longer than this is a TEXT. */
const LONGEST_VARCHAR = 512;
/** Pieces that need no sorting are joined once they have so many characters: apart, they take several times the memory. */
const BLOCK_LENGTH = 16 * 1024;
const NO_KEYS: Value[] = [];

export function groupConcat(specification: AggregateSpecification, context: ExpressionContext): Aggregate {
  const { args, distinct, separator = ',' } = specification;
  const sortsByValue = distinct && specification.orderBy.length === 0;
  const orderBy = sortsByValue ? args.map((value) => ({ value, descending: false })) : specification.orderBy;
  const domain = StringDomain.of(args, 'group_concat', context);
  const { collation, coercibility } = domain.derivation;
  const glue = domain.isBytes ? Buffer.from(separator).toString('latin1') : separator;
  // Where MySQL sorts the values, it writes a BIT as its number.
  const written = args.map((arg) =>
    arg.type.kind === 'bit' && orderBy.length > 0 ? { ...arg, type: UNSIGNED_BIGINT } : arg,
  );
  const textOf = strictly(
    written.map((arg) => domain.read(arg)),
    (...parts) => parts.join(''),
  );
  const comparators = orderBy.map(({ value }) => valueComparator(value.type));
  const identify = rowKey(args.map(({ type }) => type));
  const limit = context.variables.groupConcatMaxLen;

  function comparePieces(a: Piece, b: Piece): number {
    for (let at = 0; at < comparators.length; at++) {
      const order = comparators[at](a.keys[at], b.keys[at]);
      if (order !== 0) return orderBy[at].descending ? -order : order;
    }
    return 0;
  }

  return {
    type:
      limit > LONGEST_VARCHAR
        ? makeType(limit > 0xffff ? 'longtext' : 'text', { collation })
        : makeType('varchar', { length: limit, collation }),
    nullable: true,
    coercibility,
    create() {
      // Of two that sort alike, MySQL puts the later first.
      const pieces = new SortedList(orderBy.length > 0 ? comparePieces : undefined);
      const seen = distinct ? new Set<Key | null>() : undefined;
      const joined = new LimitedText(domain, limit);
      let joinedCount = 0;
      let joinedLength = 0;
      let length = 0;
      const count = (): number => joinedCount + pieces.length;
      const joinChunk = (isLast: boolean): void => {
        const texts = pieces.shiftChunk().map(({ text }) => text);
        joined.append((joinedCount > 0 ? glue : '') + texts.join(glue), isLast);
        joinedCount += texts.length;
      };
      /** Drops the pieces that lie wholly beyond the limit. */
      const prune = (): void => {
        while (length - pieces.last!.text.length - glue.length > limit + glue.length) {
          const { text, identity } = pieces.pop();
          length -= text.length + glue.length;
          seen?.delete(identity);
        }
      };
      return {
        add(row) {
          const text = textOf(row);
          if (text === null || (text === '' && glue === '' && count() > 0)) return;
          const keys = orderBy.length > 0 ? orderBy.map(({ value }) => value.evaluate(row)) : NO_KEYS;
          const identity = seen ? identify(args.map((arg) => arg.evaluate(row))) : null;
          if (seen && seen.size === seen.add(identity).size) return;
          const piece = { text, identity, keys };
          const full = length > limit + glue.length;
          if (full && (orderBy.length === 0 || comparePieces(piece, pieces.last!) > 0))
            return void seen?.delete(identity);
          pieces.add(piece);
          length += text.length + glue.length;
          if (orderBy.length > 0) prune();
          else if (length - joinedLength > BLOCK_LENGTH) {
            while (pieces.length > 0) joinChunk(false);
            joinedLength = length;
          }
        },
        advance() {
          if (pieces.chunks.length < 2) return false;
          joinChunk(false);
          return true;
        },
        result() {
          while (pieces.length > 0) joinChunk(pieces.chunks.length === 1);
          if (joined.cut) raise(context, new SqlError(1260, 'HY000', `Row ${count()} was cut by GROUP_CONCAT()`));
          return count() === 0 ? null : joined.value();
        },
      };
    },
  };
}
