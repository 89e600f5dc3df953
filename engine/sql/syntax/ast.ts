export interface TableName {
  /** Undefined for the current database. */
  database?: string | undefined;
  name: string;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | 'DIV' | '%' | '|' | '&' | '^' | '<<' | '>>';
/** `!=` is read as `<>`. */
export type ComparisonOperator = '=' | '<=>' | '<>' | '<' | '<=' | '>' | '>=';

export const INTERVAL_UNITS = [
  'MICROSECOND',
  'SECOND',
  'MINUTE',
  'HOUR',
  'DAY',
  'WEEK',
  'MONTH',
  'QUARTER',
  'YEAR',
  'SECOND_MICROSECOND',
  'MINUTE_MICROSECOND',
  'MINUTE_SECOND',
  'HOUR_MICROSECOND',
  'HOUR_SECOND',
  'HOUR_MINUTE',
  'DAY_MICROSECOND',
  'DAY_SECOND',
  'DAY_MINUTE',
  'DAY_HOUR',
  'YEAR_MONTH',
] as const;
export type IntervalUnit = (typeof INTERVAL_UNITS)[number];

export interface CastTarget {
  kind: 'signed' | 'unsigned' | 'decimal' | 'char' | 'binary' | 'date' | 'time' | 'datetime' | 'json';
  /** The M of `TYPE(M, D)`; for TIME and DATETIME, the digits of the fraction. */
  length?: number;
  scale?: number;
  /** In lower case. */
  charset?: string;
  /** `CHAR BINARY`: the character set's _bin collation. */
  binaryCollation?: boolean;
}

export interface ColumnReference {
  kind: 'column';
  database: string | undefined;
  table: string | undefined;
  name: string;
}

/**
 * A function call, with the name in upper case. Special forms arrive as plain calls:
 *
 * | Written                                             | Arrives as                                     |
 * | --------------------------------------------------- | ---------------------------------------------- |
 * | `d + INTERVAL n u`, `ADDDATE(d, INTERVAL n u)`      | `DATE_ADD(d, n)`, keyword u; `DATE_SUB` alike  |
 * | `EXTRACT(u FROM d)`, `TIMESTAMPDIFF(u, a, b)`       | the other arguments, keyword u                 |
 * | `GET_FORMAT(DATE, s)`                               | `GET_FORMAT(s)`, keyword DATE                  |
 * | `TRIM(LEADING r FROM s)`                            | `TRIM(s, r)`, keyword LEADING/TRAILING/BOTH    |
 * | `CHAR(n USING cs)`, `CONVERT(s USING cs)`           | keyword cs, in lower case                      |
 * | `SUBSTRING(s FROM a FOR n)`, `POSITION(a IN s)`     | `SUBSTRING(s, a, n)`, `LOCATE(a, s)`           |
 * | `c->'$.a'`, `c->>'$.a'`                             | `JSON_EXTRACT`, inside `JSON_UNQUOTE`          |
 * | `CURRENT_DATE`, `CURRENT_USER`, `UTC_TIME` and such | a call of that name without arguments          |
 * | `a SOUNDS LIKE b`                                   | `SOUNDEX(a) = SOUNDEX(b)`                      |
 */
export interface Call {
  kind: 'call';
  name: string;
  args: Expr[];
  keyword?: string;
}

export interface AggregateCall {
  kind: 'aggregate';
  /** In upper case. */
  name: string;
  /** Empty for `COUNT(*)`. */
  args: Expr[];
  distinct: boolean;
  /** Of GROUP_CONCAT. */
  orderBy: OrderItem[];
  separator: string | undefined;
}

export type Literal =
  | { kind: 'null' }
  | { kind: 'boolean'; value: boolean }
  /** Without a sign. `real` has an exponent. */
  | { kind: 'number'; form: 'integer' | 'decimal' | 'real'; text: string }
  /** `charset` is that of an introducer, in lower case. */
  | { kind: 'string'; value: string; charset: string | undefined }
  /** A hexadecimal or bit literal. */
  | { kind: 'bytes'; value: Buffer; charset: string | undefined }
  | { kind: 'temporal'; type: 'date' | 'time' | 'datetime'; text: string };

/** `IN (SELECT …)` is `= ANY`, and `NOT IN (SELECT …)` is `<> ALL`. */
export interface QuantifiedComparison {
  kind: 'quantified';
  operator: ComparisonOperator;
  all: boolean;
  left: Expr;
  query: Query;
}

/** IN with a long list of safe integers, or of strings. */
export interface InValues {
  kind: 'in-values';
  operand: Expr;
  values: readonly (number | string)[];
  negated: boolean;
}

export type Expr =
  | Literal
  | ColumnReference
  | Call
  | AggregateCall
  | QuantifiedComparison
  | InValues
  | { kind: 'parameter'; index: number }
  /** Variable names are in lower case. */
  | { kind: 'user-variable'; name: string }
  | { kind: 'assign'; name: string; value: Expr }
  | { kind: 'system-variable'; name: string; scope: 'global' | 'session' | undefined }
  | { kind: 'unary'; operator: '-' | '~' | 'NOT'; operand: Expr }
  | { kind: 'arithmetic'; operator: ArithmeticOperator; left: Expr; right: Expr }
  | { kind: 'comparison'; operator: ComparisonOperator; left: Expr; right: Expr }
  /** Two or more operands. */
  | { kind: 'logical'; operator: 'AND' | 'OR' | 'XOR'; operands: Expr[] }
  /** IS UNKNOWN is read as IS NULL. */
  | { kind: 'is'; operand: Expr; test: 'NULL' | 'TRUE' | 'FALSE'; negated: boolean }
  | { kind: 'between'; operand: Expr; low: Expr; high: Expr; negated: boolean }
  | { kind: 'in'; operand: Expr; list: Expr[]; negated: boolean }
  | { kind: 'like'; operand: Expr; pattern: Expr; escape: Expr | undefined; negated: boolean }
  | { kind: 'regexp'; operand: Expr; pattern: Expr; negated: boolean }
  | { kind: 'case'; operand: Expr | undefined; branches: { when: Expr; then: Expr }[]; otherwise: Expr | undefined }
  /** Also `BINARY x`. */
  | { kind: 'cast'; operand: Expr; target: CastTarget }
  | { kind: 'collate'; operand: Expr; collation: string }
  /** `(a, b)`: two or more items. */
  | { kind: 'row'; items: Expr[] }
  | { kind: 'subquery'; query: Query }
  | { kind: 'exists'; query: Query }
  /** `DEFAULT(c)`, or a bare DEFAULT where a value is assigned. */
  | { kind: 'default'; column: ColumnReference | undefined }
  /** `VALUES(c)` */
  | { kind: 'inserted'; column: ColumnReference };

export interface OrderItem {
  expr: Expr;
  descending: boolean;
}

/** `start` and `end` bound the item, alias included, in the statement's text. */
export type SelectItem = { start: number; end: number } & (
  | { kind: 'star'; database: string | undefined; table: string | undefined }
  /** `text` is the expression as written. */
  | { kind: 'expression'; expr: Expr; alias: string | undefined; text: string }
);

export interface IndexHint {
  action: 'USE' | 'FORCE' | 'IGNORE';
  purpose: 'JOIN' | 'ORDER' | 'GROUP' | undefined;
  indexes: string[];
}

export interface NamedTable {
  kind: 'table';
  name: TableName;
  alias: string | undefined;
  hints: IndexHint[];
  /** Where the name begins, in a FROM clause. */
  start?: number;
}

export interface Join {
  kind: 'join';
  type: 'inner' | 'straight' | 'left' | 'right';
  left: TableExpression;
  right: TableExpression;
  on: Expr | undefined;
  using: string[] | 'natural' | undefined;
  /** Written in parentheses. */
  enclosed?: boolean;
}

export type TableExpression = NamedTable | Join | { kind: 'derived'; query: Query; alias: string };

/** Each bound is a count, or a parameter. */
export interface Limit {
  count: number | { index: number };
  offset: number | { index: number };
}

export interface Select {
  kind: 'select';
  distinct: boolean;
  straightJoin: boolean;
  countsFoundRows: boolean;
  items: SelectItem[];
  from: TableExpression | undefined;
  where: Expr | undefined;
  groupBy: OrderItem[];
  rollup: boolean;
  having: Expr | undefined;
  orderBy: OrderItem[];
  limit: Limit | undefined;
  /** Names of user variables. */
  into: string[] | undefined;
  lock: 'none' | 'shared' | 'exclusive';
}

/** With one part, a parenthesised query that is ordered or limited again. */
export interface Union {
  kind: 'union';
  parts: Query[];
  /** How many leading parts lose their duplicates: a UNION DISTINCT overrides every UNION ALL to its left. */
  distinctParts: number;
  orderBy: OrderItem[];
  limit: Limit | undefined;
  into: string[] | undefined;
}

export type Query = Select | Union;

export interface Assignment {
  column: ColumnReference;
  value: Expr;
}

/** Rows of VALUES that are known to hold only literals, left as text. */
export interface LiteralRows {
  kind: 'literal-rows';
  text: string;
  count: number;
  width: number;
}

/** Rows of VALUES without subqueries, parameters or variables, which lie unparsed in the statement's text. */
export interface RowText {
  kind: 'row-text';
  text: string;
  start: number;
  sqlMode: ReadonlySet<string>;
  count: number;
  /** Of the first. */
  width: number;
  /** How many `?` they hold, which are the statement's first. */
  parameters: number;
}

export interface Insert {
  kind: 'insert';
  replace: boolean;
  ignore: boolean;
  table: TableName;
  columns: ColumnReference[] | undefined;
  source: Expr[][] | LiteralRows | RowText | Query;
  onDuplicate: Assignment[];
}

interface RowSelection {
  ignore: boolean;
  from: TableExpression;
  where: Expr | undefined;
  orderBy: OrderItem[];
  limit: Limit | undefined;
}

export interface Update extends RowSelection {
  kind: 'update';
  assignments: Assignment[];
}

export interface Delete extends RowSelection {
  kind: 'delete';
  /** Undefined in the single-table form. */
  targets: TableName[] | undefined;
}

export interface FileFormat {
  fieldsTerminatedBy: string;
  enclosedBy: string;
  escapedBy: string;
  linesStartingBy: string;
  linesTerminatedBy: string;
}

export interface LoadData {
  kind: 'load-data';
  file: string;
  replace: boolean;
  table: TableName;
  charset: string | undefined;
  format: FileFormat;
  skippedLines: number;
  targets: (ColumnReference | { kind: 'user-variable'; name: string })[] | undefined;
  assignments: Assignment[];
}

export interface Explain {
  kind: 'explain';
  statement: Query | Insert | Update | Delete;
}

/** A statement that the planner handles. */
export type DataStatement = Query | Insert | Update | Delete | LoadData | Explain;
