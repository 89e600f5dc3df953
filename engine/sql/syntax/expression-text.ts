import { quoteName } from '../../schema/quote-name';
import type { ColumnReference, Expr } from './ast';
import { literalOf } from './value-lists';
import { childrenOf } from './walk';

function columnText({ database, table, name }: ColumnReference): string {
  return [database, table, name].flatMap((part) => (part === undefined ? [] : [quoteName(part)])).join('.');
}

/** An expression as error messages quote it. Subqueries are left out, so the text is not meant to be parsed again. */
export function expressionText(expr: Expr): string {
  const parts = childrenOf(expr).map(expressionText);
  const not = 'negated' in expr && expr.negated ? 'not ' : '';
  switch (expr.kind) {
    case 'null':
      return 'NULL';
    case 'boolean':
      return expr.value ? 'TRUE' : 'FALSE';
    case 'number':
      return expr.text;
    case 'string':
      return `'${expr.value.replace(/['\\]/g, '\\$&')}'`;
    case 'bytes':
      return `0x${expr.value.toString('hex')}`;
    case 'temporal':
      return `${expr.type === 'datetime' ? 'TIMESTAMP' : expr.type.toUpperCase()}'${expr.text}'`;
    case 'column':
      return columnText(expr);
    case 'parameter':
      return '?';
    case 'user-variable':
      return `(@${quoteName(expr.name)})`;
    case 'assign':
      return `(@${expr.name}:=${parts[0]})`;
    case 'system-variable':
      return `@@${expr.scope ? `${expr.scope}.` : ''}${expr.name}`;
    case 'call':
      return `${expr.name.toLowerCase()}(${parts.join(',')}${expr.keyword ? ` ${expr.keyword.toLowerCase()}` : ''})`;
    case 'aggregate':
      return `${expr.name.toLowerCase()}(${expr.distinct ? 'distinct ' : ''}${parts.join(',') || '0'})`;
    case 'unary':
      return `${expr.operator.toLowerCase()}(${parts[0]})`;
    case 'arithmetic':
    case 'comparison':
      return `(${parts.join(` ${expr.operator} `)})`;
    case 'logical':
      return `(${parts.join(` ${expr.operator.toLowerCase()} `)})`;
    case 'is':
      return `(${parts[0]} is ${not}${expr.test.toLowerCase()})`;
    case 'between':
      return `(${parts[0]} ${not}between ${parts[1]} and ${parts[2]})`;
    case 'in':
      return `(${parts[0]} ${not}in (${parts.slice(1).join(',')}))`;
    case 'in-values':
      return expressionText({ ...expr, kind: 'in', list: expr.values.map(literalOf) });
    case 'like':
    case 'regexp':
      return `(${parts[0]} ${not}${expr.kind} ${parts.slice(1).join(' escape ')})`;
    case 'case': {
      const operand = expr.operand ? `${parts.shift()} ` : '';
      const otherwise = expr.otherwise ? `else ${parts.pop()} ` : '';
      return `(case ${operand}${parts.map((part, at) => `${at % 2 ? 'then' : 'when'} ${part} `).join('')}${otherwise}end)`;
    }
    case 'cast':
      return `cast(${parts[0]} as ${expr.target.kind})`;
    case 'collate':
      return `(${parts[0]} collate ${expr.collation})`;
    case 'row':
      return `(${parts.join(',')})`;
    case 'subquery':
      return '(select …)';
    case 'exists':
      return 'exists(select …)';
    case 'quantified':
      return `(${parts[0]} ${expr.operator} ${expr.all ? 'all' : 'any'} (select …))`;
    case 'default':
      return expr.column ? `default(${columnText(expr.column)})` : 'default';
    case 'inserted':
      return `values(${columnText(expr.column)})`;
  }
}
