import { type ColumnType, familyOf, makeType } from '../../values/column-type';
import type { Value } from '../../values/value';
import { commonDerivation } from './collations';
import type { Compiled, Evaluator, ExpressionContext, Lists, Row } from './compiled';
import { anyNullable, asTruth } from './operands';
import { matcherOf, withCommonCollation } from './predicates';
import { distinctlyTyped, unifyTypes, widenTo } from './unify';

/** The results that an expression chooses among, all in one type. */
export interface Alternatives {
  type: ColumnType;
  coercibility: number | undefined;
  values: Evaluator[];
}

function commonTypeOf(
  results: readonly Compiled[],
  name: string,
  context: ExpressionContext,
): Omit<Alternatives, 'values'> {
  let type = unifyTypes(results, context, name);
  if (type.kind === 'float') type = { ...type, kind: 'double' };
  if (type.kind === 'bit' || type.kind === 'year') type = makeType('bigint', { length: type.length, unsigned: true });
  return {
    type,
    coercibility:
      familyOf(type) === 'string' ? commonDerivation(results, name, context, 'result').coercibility : undefined,
  };
}

export function alternativesOf(results: readonly Compiled[], name: string, context: ExpressionContext): Alternatives {
  const { type, coercibility } = commonTypeOf(results, name, context);
  return { type, coercibility, values: results.map((result) => widenTo(result, type, context).evaluate) };
}

function chosen({ type, coercibility, values }: Alternatives, nullable: boolean, choose: Evaluator<number>): Compiled {
  return {
    type: type.kind === 'decimal' ? { ...type, unpadded: true } : type,
    nullable,
    coercibility,
    evaluate: (row): Value => values[choose(row)](row),
  };
}

export function compileIf([condition, ...results]: readonly Compiled[], context: ExpressionContext): Compiled {
  const truth = asTruth(condition, context);
  return chosen(alternativesOf(results, 'if', context), anyNullable(results), (row) => (truth(row) === 1 ? 0 : 1));
}

export function compileCase(
  operand: Compiled | undefined,
  tests: readonly Compiled[],
  results: readonly Compiled[],
  otherwise: Compiled,
  context: ExpressionContext,
  lists: Lists,
): Compiled {
  const subject = operand && withCommonCollation(operand, distinctlyTyped(tests, lists), context, 'case');
  const truths = subject ? [] : lists.map(tests, (test) => asTruth(test, context));
  const matchers = subject ? lists.map(tests, (test) => matcherOf(subject, test, context, 'case')) : [];
  const choose = (row: Row): number => {
    let at = 0;
    if (subject) {
      const value = subject.evaluate(row);
      if (value === null) return tests.length;
      while (at < tests.length && matchers[at](value, row) !== 1) at++;
    } else while (at < tests.length && truths[at](row) !== 1) at++;
    return at;
  };
  const { type, coercibility } = commonTypeOf([...distinctlyTyped(results, lists), otherwise], 'case', context);
  const widened = (result: Compiled): Evaluator => widenTo(result, type, context).evaluate;
  const values = lists.map(results, widened).concat(widened(otherwise));
  return chosen({ type, coercibility, values }, otherwise.nullable || anyNullable(results), choose);
}
