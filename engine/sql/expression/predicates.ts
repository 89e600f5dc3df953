import { BOOLEAN, familyOf, isText, varchar } from '../../values/column-type';
import { presentComparator } from '../../values/compare';
import type { Present } from '../../values/value';
import type { ComparisonOperator } from '../syntax/ast';
import { commonDerivation } from './collations';
import { comparedAs, comparisonOf, comparisonType } from './comparison';
import { Coercibility, type Compiled, type ExpressionContext, type Row } from './compiled';
import { operandColumns } from './errors';
import { anyNullable, asTruth, type Operand, through } from './operands';
import { widenTo } from './unify';

/** A side of a comparison: one value, or a row of sides. */
export type Side = Compiled | Side[];

export function predicate(nullable: boolean, evaluate: Operand<number>): Compiled {
  return { type: BOOLEAN, nullable, boolean: true, evaluate };
}

export function negate(source: Compiled, context: ExpressionContext): Compiled {
  const truth = asTruth(source, context);
  return predicate(source.nullable, (row) => {
    const value = truth(row);
    return value === null ? null : 1 - value;
  });
}

/** An operator's result for a left side that is less than, equal to and greater than the right. */
const OUTCOMES: Record<ComparisonOperator, readonly [number, number, number]> = {
  '=': [0, 1, 0],
  '<=>': [0, 1, 0],
  '<>': [1, 0, 1],
  '<': [1, 0, 0],
  '<=': [1, 1, 0],
  '>': [0, 0, 1],
  '>=': [0, 1, 1],
};

function compareValues(
  operator: ComparisonOperator,
  left: Compiled,
  right: Compiled,
  context: ExpressionContext,
): Compiled {
  const comparison = comparisonOf(left, right, context, operator);
  const { compare } = comparison;
  const first = through(left, comparison.left);
  const second = through(right, comparison.right);
  const [less, equal, greater] = OUTCOMES[operator];
  if (operator === '<=>') {
    return predicate(false, (row) => {
      const a = first(row);
      const b = second(row);
      return Number(a === null || b === null ? a === b : compare(a, b) === 0);
    });
  }
  const nullable = anyNullable([left, right]);
  if (familyOf(comparison.type) === 'integer') {
    return predicate(nullable, (row) => {
      const a = first(row);
      const b = a === null ? null : second(row);
      return a === null || b === null ? null : a < b ? less : a > b ? greater : equal;
    });
  }
  return predicate(nullable, (row) => {
    const a = first(row);
    const b = a === null ? null : second(row);
    if (a === null || b === null) return null;
    const order = compare(a, b);
    return order < 0 ? less : order > 0 ? greater : equal;
  });
}

export function pairsOf(left: Side, right: Side): [Compiled, Compiled][] {
  if (!Array.isArray(left) && !Array.isArray(right)) return [[left, right]];
  if (!Array.isArray(left) || !Array.isArray(right) || left.length !== right.length) {
    throw operandColumns(Array.isArray(left) ? left.length : 1);
  }
  return left.flatMap((side, at) => pairsOf(side, right[at]));
}

export function compileComparison(
  operator: ComparisonOperator,
  left: Side,
  right: Side,
  context: ExpressionContext,
): Compiled {
  if (!Array.isArray(left) && !Array.isArray(right)) return compareValues(operator, left, right, context);
  const pairs = pairsOf(left, right);
  const each = (using: ComparisonOperator): Compiled[] => pairs.map(([a, b]) => compareValues(using, a, b, context));
  const tests = each(operator);
  if (tests.length === 1) return tests[0];
  if (operator === '<>') return compileLogical('OR', tests, context);
  if (operator === '=' || operator === '<=>') return compileLogical('AND', tests, context);
  const equals = each('=');
  return predicate(anyNullable(tests), (row) => {
    let at = 0;
    while (at < tests.length - 1 && equals[at].evaluate(row) === 1) at++;
    return tests[at].evaluate(row) as number | null;
  });
}

export function compileLogical(
  operator: 'AND' | 'OR' | 'XOR',
  operands: readonly Compiled[],
  context: ExpressionContext,
): Compiled {
  const truths = operands.map((operand) => asTruth(operand, context));
  const nullable = anyNullable(operands);
  if (operator === 'XOR') {
    return predicate(nullable, (row) => {
      const values = truths.map((truth) => truth(row));
      return values.includes(null) ? null : values.filter(Boolean).length % 2;
    });
  }
  const deciding = operator === 'OR' ? 1 : 0;
  return predicate(nullable, (row) => {
    let result: number | null = 1 - deciding;
    for (let at = 0; at < truths.length; at++) {
      const value = truths[at](row);
      if (value === deciding) return deciding;
      if (value === null) result = null;
    }
    return result;
  });
}

export function compileIs(operand: Compiled, test: 'NULL' | 'TRUE' | 'FALSE', context: ExpressionContext): Compiled {
  const evaluate = test === 'NULL' ? operand.evaluate : asTruth(operand, context);
  const wanted = test === 'NULL' ? null : Number(test === 'TRUE');
  return predicate(false, (row) => (evaluate(row) === wanted ? 1 : 0));
}

export function compileBetween(operands: readonly Compiled[], context: ExpressionContext): Compiled {
  const type = comparisonType(operands, context, 'between');
  const compare = presentComparator(type);
  const [subject, low, high] = operands.map((operand) =>
    through(operand, comparedAs(operand, type, operands, context, 'between')),
  );
  return predicate(anyNullable(operands), (row) => {
    const value = subject(row);
    if (value === null) return null;
    const least = low(row);
    const most = high(row);
    if ((least !== null && compare(value, least) < 0) || (most !== null && compare(value, most) > 0)) return 0;
    return least === null || most === null ? null : 1;
  });
}

/** Whether a value, which is not NULL, equals one of some candidates: 1, 0, or null if one of them is NULL. */
export type Matcher = (value: Present, row: Row) => number | null;

export function matcherOf(
  subject: Compiled,
  candidate: Compiled,
  context: ExpressionContext,
  operation: string,
): Matcher {
  const { left, right, compare } = comparisonOf(subject, candidate, context, operation);
  const other = through(candidate, right);
  return (value, row) => {
    const wanted = other(row);
    return wanted === null ? null : Number(compare(left(value), wanted) === 0);
  };
}

/** Texts are all compared in the one collation that the subject and every candidate agree on. */
export function withCommonCollation(
  subject: Compiled,
  candidates: readonly Compiled[],
  context: ExpressionContext,
  operation: string,
): Compiled {
  if (!isText(subject.type)) return subject;
  const texts = [subject].concat(candidates.filter(({ type }) => familyOf(type) === 'string'));
  if (!texts.every(({ type }) => isText(type))) return subject;
  const { collation } = commonDerivation(texts, operation, context, 'comparison');
  if (collation === subject.type.collation) return subject;
  return { ...widenTo(subject, varchar(subject.type.length, collation), context), coercibility: Coercibility.Explicit };
}
