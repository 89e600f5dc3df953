import { SqlError } from '../../common/errors';
import { wholeCharactersWithin } from '../../values/charset';
import { makeType, UNSIGNED_BIGINT } from '../../values/column-type';
import { type Key, rowKey, valueComparator } from '../../values/compare';
import { raise } from '../../values/context';
import type { Value } from '../../values/value';
import type { Aggregate, AggregateSpecification } from './aggregates';
import type { ExpressionContext } from './compiled';
import { strictly } from './operands';
import { StringDomain } from './string-domain';

interface Piece {
  text: string;
  /** What DISTINCT compares. */
  identity: Key | null;
  keys: Value[];
  arrival: number;
}

/** A result that may be longer than this is a TEXT. */
const LONGEST_VARCHAR = 512;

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
    // Of two that sort alike, MySQL puts the later first.
    return comparators.length === 0 ? 0 : b.arrival - a.arrival;
  }

  /** Sorts, and drops the pieces that lie wholly beyond the limit. Returns the length of those kept. */
  function prune(pieces: Piece[]): number {
    pieces.sort(comparePieces);
    let length = 0;
    let kept = 0;
    while (kept < pieces.length && length <= limit + glue.length) length += pieces[kept++].text.length + glue.length;
    pieces.length = kept;
    return length;
  }

  function finish(pieces: Piece[]): Value {
    const text = pieces.map((piece) => piece.text).join(glue);
    const bytes = domain.isBytes ? Buffer.from(text, 'latin1') : domain.charset.encode(text);
    if (bytes.length <= limit) return domain.isBytes ? bytes : text;
    raise(context, new SqlError(1260, 'HY000', `Row ${pieces.length} was cut by GROUP_CONCAT()`));
    const end = wholeCharactersWithin(domain.charset, bytes, limit);
    return domain.isBytes ? bytes.subarray(0, end) : domain.charset.decode(bytes, 0, end);
  }

  return {
    type:
      limit > LONGEST_VARCHAR
        ? makeType(limit > 0xffff ? 'longtext' : 'text', { collation })
        : makeType('varchar', { length: limit, collation }),
    nullable: true,
    coercibility,
    create() {
      const pieces: Piece[] = [];
      let length = 0;
      let seen = new Set<Key | null>();
      let arrivals = 0;
      let pruneAt = 2 * limit;
      return {
        add(row) {
          const text = textOf(row);
          if (text === null || (text === '' && glue === '' && pieces.length > 0)) return;
          const keys = orderBy.map(({ value }) => value.evaluate(row));
          const identity = distinct ? identify(args.map((arg) => arg.evaluate(row))) : null;
          if (distinct && seen.size === seen.add(identity).size) return;
          pieces.push({ text, identity, keys, arrival: arrivals++ });
          length += text.length + glue.length;
          if (length <= pruneAt) return;
          length = prune(pieces);
          pruneAt = 2 * length + limit;
          seen = new Set(pieces.map((piece) => piece.identity));
        },
        result() {
          prune(pieces);
          return pieces.length === 0 ? null : finish(pieces);
        },
      };
    },
  };
}
