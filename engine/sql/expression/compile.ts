import { invariant } from '../../common/errors';
import { NULL_TYPE } from '../../values/column-type';
import type { Value } from '../../values/value';
import type { Expr, InValues } from '../syntax/ast';
import { literalOf } from '../syntax/value-lists';
import { compileArithmetic, compileComplement, compileNegation } from './arithmetic';
import { compileCast, compileCollate } from './cast';
import { compileCase } from './choice';
import type { Compiled, ExpressionContext, Lists, Row } from './compiled';
import { operandColumns } from './errors';
import { compileCall, stabilityOf } from './functions/catalog';
import { compileIn, compileInValues, RowIn } from './in-lists';
import { compileLike } from './like';
import { compileLiteral } from './literals';
import { chargingFor, MANY_TERMS, metered } from './metering';
import { asTruth, constantOf } from './operands';
import { compileBetween, compileComparison, compileIs, compileLogical, negate, type Side } from './predicates';
import { compileRegexp } from './regexp';
import { mayChange } from './stability';
import { compileSystemVariable, compileUserVariable, compileVariableAssignment } from './variables';

/** What the names in an expression mean. */
export interface Scope {
  readonly context: ExpressionContext;
  /** Is offered every node first. It must answer for columns, parameters, aggregates, subqueries, DEFAULT and VALUES. */
  resolve(expr: Expr): Compiled | undefined;
  readonly lists?: Lists;
  /** Keeps a node whose value may change from being evaluated twice where its expression is suspended. */
  unrepeated?(compiled: Compiled): Compiled;
}

export const AT_ONCE: Lists = {
  map: (list, make) => list.map(make),
  gather(list, start, add) {
    const result = start();
    for (const item of list) add(result, item);
    return result;
  },
  hashAhead: (list) => list,
};

/** Compiles the operands of one node, and notes how steady they all are. */
class Operands {
  constant = true;
  literal = true;
  unchargedTerms = 0;
  readonly lists: Lists;

  constructor(private readonly scope: Scope) {
    this.lists = scope.lists ?? AT_ONCE;
  }

  one(expr: Expr): Compiled {
    return this.note(compile(expr, this.scope));
  }

  all(exprs: readonly Expr[]): Compiled[] {
    return this.each(exprs, (expr) => compile(expr, this.scope));
  }

  side(expr: Expr): Side {
    return expr.kind === 'row' ? expr.items.map((item) => this.side(item)) : this.one(expr);
  }

  ofBranches(branches: readonly { when: Expr; then: Expr }[], part: 'when' | 'then'): Compiled[] {
    return this.each(branches, (branch) => compile(branch[part], this.scope), part);
  }

  rowIn(subject: Side[], items: readonly Expr[]): Compiled {
    const { scope, lists } = this;
    const { rowIn, operands } = lists.gather(
      items,
      () => ({ rowIn: new RowIn(subject, items.length, scope.context), operands: new Operands(scope) }),
      ({ rowIn, operands }, item) => rowIn.add(operands.side(item)),
    );
    this.note(operands);
    return rowIn.compile(lists);
  }

  ofValues(values: InValues['values']): Compiled[] {
    return this.each(values, (value) => compile(literalOf(value), this.scope));
  }

  private each<T>(list: readonly T[], make: (item: T) => Compiled, purpose?: string): Compiled[] {
    const all = this.lists.map(list, make, purpose);
    for (const compiled of all) this.note(compiled);
    return all;
  }

  private note<T extends Compiled | Operands>(compiled: T): T {
    this.constant &&= compiled.constant === true;
    this.literal &&= compiled.literal === true;
    this.unchargedTerms += compiled.unchargedTerms ?? 0;
    return compiled;
  }
}

function compileOperation(expr: Expr, operands: Operands, context: ExpressionContext): Compiled {
  switch (expr.kind) {
    case 'call':
      return compileCall(expr, operands.all(expr.args), context);
    case 'unary': {
      const operand = operands.one(expr.operand);
      if (expr.operator === '-') return compileNegation(operand, expr, context);
      return (expr.operator === '~' ? compileComplement : negate)(operand, context);
    }
    case 'arithmetic':
      return compileArithmetic(expr.operator, operands.all([expr.left, expr.right]), expr, context);
    case 'comparison':
      return compileComparison(expr.operator, operands.side(expr.left), operands.side(expr.right), context);
    case 'logical':
      return compileLogical(expr.operator, operands.all(expr.operands), context);
    case 'is':
      return compileIs(operands.one(expr.operand), expr.test, context);
    case 'between':
      return compileBetween(operands.all([expr.operand, expr.low, expr.high]), context);
    case 'in': {
      const subject = operands.side(expr.operand);
      return Array.isArray(subject)
        ? operands.rowIn(subject, expr.list)
        : compileIn(subject, operands.all(expr.list), context, operands.lists);
    }
    case 'in-values': {
      const subject = operands.side(expr.operand);
      if (Array.isArray(subject)) throw operandColumns(subject.length);
      return (
        compileInValues(subject, expr.values, context, operands.lists) ??
        compileIn(subject, operands.ofValues(expr.values), context, operands.lists)
      );
    }
    case 'like':
      return compileLike(operands.all([expr.operand, expr.pattern, ...(expr.escape ? [expr.escape] : [])]), context);
    case 'regexp':
      return compileRegexp(operands.all([expr.operand, expr.pattern]), context);
    case 'case': {
      const subject = expr.operand && operands.one(expr.operand);
      const tests = operands.ofBranches(expr.branches, 'when');
      const results = operands.ofBranches(expr.branches, 'then');
      const otherwise = expr.otherwise ? operands.one(expr.otherwise) : constantOf(null, NULL_TYPE);
      return compileCase(subject, tests, results, otherwise, context, operands.lists);
    }
    case 'cast':
      return compileCast(operands.one(expr.operand), expr.target, expr, context);
    case 'collate':
      return compileCollate(operands.one(expr.operand), expr.collation, context);
    default:
      invariant(expr.kind === 'row', `the scope resolves ${expr.kind} expressions`);
      throw operandColumns(1);
  }
}

/** Its value never changes, but each statement computes it anew, so that each hears its warnings. */
function oncePerStatement(evaluate: Compiled['evaluate'], context: ExpressionContext): Compiled['evaluate'] {
  let computedAt: number | undefined;
  let value: Value;
  return (row) => {
    if (computedAt !== context.statementTime) {
      value = evaluate(row);
      computedAt = context.statementTime;
    }
    return value;
  };
}

/** How many steps an evaluation takes, apart from those of its operands. The literals of an IN list are hashed. */
function ownTerms(expr: Expr): number {
  if (expr.kind === 'case') return expr.branches.length;
  if (expr.kind === 'call') return expr.args.length;
  if (expr.kind === 'in') return expr.list.filter(({ kind }) => kind !== 'number' && kind !== 'string').length;
  // A pattern's cost does not show in the length of its text.
  return expr.kind === 'regexp' ? MANY_TERMS : 1;
}

export function compile(expr: Expr, scope: Scope): Compiled {
  const compiled = metered(compileNode(expr, scope), scope.context);
  // To the planner LAST_INSERT_ID is a constant, but given an argument it sets what it reads.
  const changes = mayChange(expr) || (expr.kind === 'call' && expr.name === 'LAST_INSERT_ID');
  return scope.unrepeated && changes ? scope.unrepeated(compiled) : compiled;
}

function compileNode(expr: Expr, scope: Scope): Compiled {
  const resolved = scope.resolve(expr);
  if (resolved) return resolved;
  const { context } = scope;
  switch (expr.kind) {
    case 'null':
    case 'boolean':
    case 'number':
    case 'string':
    case 'bytes':
    case 'temporal':
      return compileLiteral(expr, context);
    case 'user-variable':
      return compileUserVariable(expr.name, context);
    case 'assign':
      return compileVariableAssignment(expr.name, compile(expr.value, scope), context);
    case 'system-variable':
      return compileSystemVariable(expr.name, expr.scope, context);
  }
  const operands = new Operands(scope);
  const operation = compileOperation(expr, operands, context);
  const { type, nullable, coercibility, boolean, asNumber, evaluate } =
    'negated' in expr && expr.negated ? negate(operation, context) : operation;
  const stability = expr.kind === 'call' ? stabilityOf(expr) : 'always';
  const constant = operands.constant && stability !== 'never';
  const literal = operands.literal && stability === 'always';
  const terms = literal ? 0 : operands.unchargedTerms + ownTerms(expr);
  return {
    type,
    nullable,
    constant,
    literal,
    computed: true,
    coercibility,
    boolean,
    asNumber,
    unchargedTerms: terms < MANY_TERMS ? terms : 0,
    evaluate: literal ? oncePerStatement(evaluate, context) : chargingFor(terms, evaluate, context),
  };
}

/** True for the rows that a WHERE, ON or HAVING keeps. */
export function conditionOf(compiled: Compiled, context: ExpressionContext): (row: Row) => boolean {
  const truth = asTruth(compiled, context);
  return (row) => truth(row) === 1;
}

export function compileCondition(expr: Expr, scope: Scope): (row: Row) => boolean {
  return conditionOf(compile(expr, scope), scope.context);
}
