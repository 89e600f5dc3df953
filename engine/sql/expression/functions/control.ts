import { BOOLEAN, type ColumnType, DOUBLE, familyOf, hasMembers, isNumeric } from '../../../values/column-type';
import { presentComparator } from '../../../values/compare';
import type { Present } from '../../../values/value';
import { alternativesOf, compileIf } from '../choice';
import { comparedAs, comparisonType } from '../comparison';
import type { Compiled } from '../compiled';
import { anyNullable, asDouble, numberFamilyOf, type Operand, strictly, through } from '../operands';
import { compileIs, matcherOf } from '../predicates';
import { commonDecimal, commonDouble, unifyTypes, widenTo } from '../unify';
import { define, type FunctionTable, type Invocation, returning } from './definition';

function coalesce({ name, args, context }: Invocation): Compiled {
  const { type, coercibility, values } = alternativesOf(args, name.toLowerCase(), context);
  return {
    type,
    coercibility,
    nullable: args.every((arg) => arg.nullable),
    evaluate(row) {
      for (let at = 0; at < values.length; at++) {
        const value = values[at](row);
        if (value !== null) return value;
      }
      return null;
    },
  };
}

function nullIf({ args: [subject, other], context }: Invocation): Compiled {
  const matches = matcherOf(subject, other, context, 'nullif');
  const { type, coercibility, values } = alternativesOf([subject], 'nullif', context);
  return {
    type,
    coercibility,
    nullable: true,
    evaluate(row) {
      const value = subject.evaluate(row);
      if (value === null || matches(value, row) === 1) return null;
      return familyOf(type) === familyOf(subject.type) && !hasMembers(subject.type) ? value : values[0](row);
    },
  };
}

function pick(type: ColumnType, operands: Operand<Present>[], sign: number): Operand<Present> {
  const compare = presentComparator(type);
  return strictly(operands, (...values) =>
    values.reduce((best, next) => (sign * compare(next, best) > 0 ? next : best)),
  );
}

/** Dates compare as dates even beside text; the result is then the text of the one that wins, or its date's number. */
function extremeDate({ name, args, context }: Invocation, sign: number): Compiled {
  const dates = args.filter(({ type }) => familyOf(type) === 'datetime');
  const moment = comparisonType(dates, context, name);
  const moments = args.map((arg) => through(arg, comparedAs(arg, moment, args, context, name)));
  const { type, values } = alternativesOf(args, name.toLowerCase(), context);
  const compare = presentComparator(moment);
  const winner = strictly(moments, (...all) =>
    all.reduce<number>((best, next, at) => (sign * compare(next, all[best]) > 0 ? at : best), 0),
  );
  const chosen = returning(type, (row) => values[winner(row) ?? -1]?.(row) ?? null);
  if (familyOf(type) !== 'string') return chosen;
  const date = returning(unifyTypes(dates), (row) => moments[winner(row) ?? -1]?.(row) ?? null);
  return { ...chosen, asNumber: widenTo(date, DOUBLE, context) };
}

function extreme(invocation: Invocation): Compiled {
  const { name, args, context } = invocation;
  const sign = name === 'LEAST' ? -1 : 1;
  if (args.some(({ type }) => familyOf(type) === 'datetime') && !args.some(({ type }) => isNumeric(type)))
    return extremeDate(invocation, sign);
  const present = args.filter(({ type }) => type.kind !== 'null');
  const mixed = present.some(({ type }) => isNumeric(type)) && present.some((arg) => !isNumeric(arg.type));
  const asNumbers = (arg: Compiled): Compiled =>
    widenTo(arg, numberFamilyOf(arg) === 'real' ? commonDouble([arg]) : commonDecimal([arg]), context);
  const { type, coercibility, values } = alternativesOf(
    mixed ? args.map(asNumbers) : args,
    name.toLowerCase(),
    context,
  );
  return { type, coercibility, nullable: anyNullable(args), evaluate: pick(type, values, sign) };
}

function interval({ args, context }: Invocation): Compiled {
  const [subject, ...bounds] = args.map((arg) => asDouble(arg, context));
  const evaluate: Operand<number> = (row) => {
    const value = subject(row);
    if (value === null) return -1;
    const above = bounds.findIndex((bound) => (bound(row) ?? -Infinity) > value);
    return above < 0 ? bounds.length : above;
  };
  return returning({ ...BOOLEAN, length: 2 }, evaluate, false);
}

export const CONTROL_FUNCTIONS: FunctionTable = {
  IF: define(3, ({ args, context }) => compileIf(args, context)),
  IFNULL: define(2, coalesce),
  COALESCE: define([1, Infinity], coalesce),
  ANY_VALUE: define(1, coalesce),
  NULLIF: define(2, nullIf),
  ISNULL: define(1, ({ args, context }) => compileIs(args[0], 'NULL', context)),
  'LEAST GREATEST': define([2, Infinity], extreme),
  INTERVAL: define([2, Infinity], interval),
  NAME_CONST: define(2, ({ args }) => args[1]),
};
