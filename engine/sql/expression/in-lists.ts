// IN with a list. Its literals go into a hash set for each type that they are compared in.
import { charsetOf } from '../../values/collation';
import { familyOf, hasMembers, isTemporal, isText } from '../../values/column-type';
import type { Key } from '../../values/compare';
import type { Present } from '../../values/value';
import type { InValues } from '../syntax/ast';
import { literalOf } from '../syntax/value-lists';
import { type Comparison, comparisonOf } from './comparison';
import type { Compiled, ExpressionContext, Lists } from './compiled';
import { HashedList } from './hashed-list';
import { compileLiteral } from './literals';
import { anyNullable, NO_ROW, type Operand, through } from './operands';
import {
  compileComparison,
  compileLogical,
  type Matcher,
  matcherOf,
  pairsOf,
  predicate,
  type Side,
  withCommonCollation,
} from './predicates';
import { distinctlyTyped } from './unify';

/** From this length on, rows are worth hashing too, and parameters, though that is done for each execution. */
const LONG_LIST = 64;

/** Items that are compared in the same types. */
interface Group<Member> {
  comparisons: Comparison[];
  members: Member[];
  hasParameters: boolean;
}

/** The items of a list: those to be hashed, and a test for each of the others. */
class SortedItems<Member, Test> {
  readonly groups = new Map<string, Group<Member>>();
  readonly others: Test[] = [];

  add(member: Member, comparisons: Comparison[], isParameter: boolean): void {
    let name = '';
    for (const { type } of comparisons) name += `${type.kind} ${type.collation} `;
    if (!this.groups.has(name)) this.groups.set(name, { comparisons, members: [], hasParameters: false });
    const group = this.groups.get(name)!;
    group.members.push(member);
    group.hasParameters ||= isParameter;
  }
}

/** Keys are exact, but some doubles are equal if they are close. */
const isHashable = (subject: Compiled, item: Compiled): boolean =>
  Boolean(item.literal || item.parameter) && familyOf(subject.type) !== 'real';

function keyOf(operand: Operand<Present>, { key }: Comparison, row = NO_ROW): Key | null {
  const value = operand(row);
  return value === null ? null : key(value);
}

export function compileIn(
  left: Compiled,
  items: readonly Compiled[],
  context: ExpressionContext,
  lists: Lists,
): Compiled {
  if (items.length === 1) return compileComparison('=', left, items[0], context);
  const subject = withCommonCollation(left, distinctlyTyped(items, lists), context, ' IN ');
  const sorted = lists.gather(
    items,
    () => new SortedItems<Operand<Present>, Matcher>(),
    (sorted, item) => {
      if (item.literal || (items.length >= LONG_LIST && isHashable(subject, item))) {
        const comparison = comparisonOf(subject, item, context, ' IN ');
        sorted.add(through(item, comparison.right), [comparison], !item.literal);
      } else sorted.others.push(matcherOf(subject, item, context, ' IN '));
    },
  );
  const hashed = [...sorted.groups.values()].map(({ comparisons: [comparison], members, hasParameters }): Matcher => {
    const keys = lists.hashAhead(
      new HashedList(members, (member) => keyOf(member, comparison), hasParameters ? context : undefined),
    );
    const { left, key } = comparison;
    return (value) => (keys.has(key(left(value))) ? 1 : keys.has(null) ? null : 0);
  });
  const matchers = hashed.concat(sorted.others);
  const { evaluate } = subject;
  return predicate(subject.nullable || anyNullable(items), (row) => {
    const value = evaluate(row);
    if (value === null) return null;
    let result: number | null = 0;
    for (let at = 0; at < matchers.length; at++) {
      const found = matchers[at](value, row);
      if (found === 1) return 1;
      if (found === null) result = null;
    }
    return result;
  });
}

/** One key for a row; null if any of its values is NULL. */
const joined = (keys: (Key | null)[]): Key | null =>
  keys.includes(null) ? null : keys.map((key) => `${String(key).length}:${key}`).join();

/** Whether the columns equal one of the group's rows: 1, 0, or null if only NULLs leave that open. */
function rowSearch(
  columns: readonly Compiled[],
  { comparisons, members, hasParameters }: Group<Operand<Present>[]>,
  context: ExpressionContext,
  lists: Lists,
): Operand<number> {
  const keysOf = (operands: Operand<Present>[], row = NO_ROW): (Key | null)[] =>
    operands.map((operand, at) => keyOf(operand, comparisons[at], row));
  const rows = lists.hashAhead(
    new HashedList(members, (member) => joined(keysOf(member)), hasParameters ? context : undefined),
  );
  const subject = columns.map((column, at) => through(column, comparisons[at].left));
  return (row) => {
    const keys = keysOf(subject, row);
    const whole = joined(keys);
    if (whole !== null && rows.has(whole)) return 1;
    if (whole !== null && !rows.has(null)) return 0;
    const mayEqual = (operand: Operand<Present>, at: number): boolean =>
      keys[at] === null || (keyOf(operand, comparisons[at]) ?? keys[at]) === keys[at];
    return members.some((member) => member.every(mayEqual)) ? null : 0;
  };
}

/** `(a, b) IN (…)`, which takes its rows one by one, so that they need not all be held. */
export class RowIn {
  private readonly columns: Compiled[];
  private readonly hashes: boolean;
  private readonly sorted = new SortedItems<Operand<Present>[], Compiled>();
  private nullable: boolean;

  constructor(
    private readonly subject: Side[],
    length: number,
    private readonly context: ExpressionContext,
  ) {
    this.columns = pairsOf(subject, subject).map(([column]) => column);
    this.hashes = length >= LONG_LIST && this.columns.every(({ computed, constant }) => !computed && !constant);
    this.nullable = anyNullable(this.columns);
  }

  add(item: Side): void {
    const { subject, sorted, context } = this;
    const pairs = this.hashes && pairsOf(subject, item);
    if (pairs && pairs.every(([column, value]) => isHashable(column, value))) {
      const values = pairs.map(([, value]) => value);
      const comparisons = pairs.map(([column, value]) => comparisonOf(column, value, context));
      const member = values.map((value, at) => through(value, comparisons[at].right));
      sorted.add(
        member,
        comparisons,
        values.some(({ literal }) => !literal),
      );
      this.nullable ||= anyNullable(values);
    } else sorted.others.push(compileComparison('=', subject, item, context));
  }

  compile(lists: Lists): Compiled {
    const { columns, sorted, nullable, context } = this;
    const searches = [...sorted.groups.values()].map((group) =>
      predicate(nullable, rowSearch(columns, group, context, lists)),
    );
    return compileLogical('OR', searches.concat(sorted.others), context);
  }
}

/** Undefined where each value must be compiled. */
export function compileInValues(
  left: Compiled,
  values: InValues['values'],
  context: ExpressionContext,
  lists: Lists,
): Compiled | undefined {
  // The first stands for all, unless the type in which a literal is compared depends on its value.
  const typical = compileLiteral(literalOf(values[0]), context);
  const isBytes = typeof values[0] === 'string' && !isText(typical.type);
  if (left.constant || isTemporal(left.type) || hasMembers(left.type) || isBytes) return undefined;
  const subject = withCommonCollation(left, [typical], context, ' IN ');
  const { type, left: readSubject, right: readValue, key } = comparisonOf(subject, typical, context, ' IN ');
  const fits = (value: number | string): boolean => charsetOf(type).firstInvalid(value as string) < 0;
  if (isText(type) && lists.map(values, fits, `fit ${type.collation}`).includes(false)) return undefined;
  const keys = lists.hashAhead(new HashedList(values, (listed) => key(readValue(listed))));
  return predicate(subject.nullable, (row) => {
    const value = subject.evaluate(row);
    return value === null ? null : Number(keys.has(key(readSubject(value))));
  });
}
