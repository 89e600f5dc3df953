import { type ColumnType, familyOf, makeType } from '../../values/column-type';
import type { Value } from '../../values/value';
import { commonDerivation } from './collations';
import type { Compiled, Evaluator, ExpressionContext, ListMapper, Row } from './compiled';
import { anyNullable, asTruth } from './operands';
import { matcherOf, withCommonCollation } from './predicates';
import { unifyTypes, widenTo } from './unify';

/** The results that an expression chooses among, all in one type. */
export interface Alternatives {
  type: ColumnType;
  coercibility: number | undefined;
  values: Evaluator[];
}

export function alternativesOf(results: readonly Compiled[], name: string, context: ExpressionContext): Alternatives {
  let type = unifyTypes(results, context, name);
  if (type.kind === 'float') type = { ...type, kind: 'double' };
  if (type.kind === 'bit' || type.kind === 'year') type = makeType('bigint', { length: type.length, unsigned: true });
  return {
    type,
    coercibility:
      familyOf(type) === 'string' ? commonDerivation(results, name, context, 'result').coercibility : undefined,
    values: results.map((result) => widenTo(result, type, context).evaluate),
  };
}

function chooseAmong(
  results: readonly Compiled[],
  name: string,
  choose: Evaluator<number>,
  context: ExpressionContext,
): Compiled {
  const { type, coercibility, values } = alternativesOf(results, name, context);
  return {
    type: type.kind === 'decimal' ? { ...type, unpadded: true } : type,
    nullable: anyNullable(results),
    coercibility,
    evaluate: (row): Value => values[choose(row)](row),
  };
}

export function compileIf([condition, ...results]: readonly Compiled[], context: ExpressionContext): Compiled {
  const truth = asTruth(condition, context);
  return chooseAmong(results, 'if', (row) => (truth(row) === 1 ? 0 : 1), context);
}

/** `results` has one more than `tests`: that of ELSE. */
export function compileCase(
  operand: Compiled | undefined,
  tests: readonly Compiled[],
  results: readonly Compiled[],
  context: ExpressionContext,
  lists: ListMapper,
): Compiled {
  const subject = operand && withCommonCollation(operand, tests, context, 'case');
  const truths = subject ? [] : tests.map((test) => asTruth(test, context));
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
  return chooseAmong(results, 'case', choose, context);
}
