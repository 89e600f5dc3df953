import { Found, type PointReader } from '../../table/point-reader';
import { familyOf } from '../../values/column-type';
import type { IndexAccess } from '../plan/access';
import type { JoinPlan } from '../plan/join-plan';
import type { Block, SourceColumn } from '../plan/model';
import { slotsReadBy } from '../plan/references';
import type { Comparison } from '../plan/restrictions';
import type { Expr } from '../syntax/ast';
import { type ColumnReader, columnReaders, readInto } from './column-readers';
import type { Compiler } from './compiler';
import type { Test } from './operators';
import { type PointKey, pointKey } from './point-key';

const PLAIN_VALUES: readonly Expr['kind'][] = ['parameter', 'number', 'string'];

/** The search, if the block does no more than name columns of the row that has a given primary key. */
export function pointAccessOf(block: Block, { gate, steps }: JoinPlan, compiler: Compiler): IndexAccess | undefined {
  const [step] = steps;
  if (!block.plain || block.computed.length > 0 || gate.length > 0 || steps.length !== 1) return undefined;
  if (step.kind !== 'table' || step.access.kind !== 'index') return undefined;
  const { method, key, source, equalities, served, settled } = step.access;
  const isString = (expr: Expr): boolean => familyOf(compiler.compile(expr).type) === 'string';
  // Looking such a key up neither warns nor suspends, so it can be done over.
  const isPlain = ({ operand, column }: Comparison, at: number): boolean =>
    operand !== undefined &&
    PLAIN_VALUES.includes(operand.kind) &&
    (settled.includes(served[at]) || (isString(operand) && isString(source.columns[column])));
  const fits =
    method === 'const' &&
    key.index.clustered &&
    key.index.firstPrefixField >= equalities.length &&
    source.origin.lock === undefined &&
    equalities.every(isPlain) &&
    step.conditions.every((condition) => served.includes(condition));
  return fits ? step.access : undefined;
}

/** The commonest query of all, without the operators and the cursor that let other queries suspend. */
export class PointRead {
  private readonly key: PointKey;
  private readonly reader: PointReader;
  private readonly readers: ColumnReader[];
  /** Only integers are known to match just as their keys do. */
  private readonly test: Test | undefined;

  constructor(
    private readonly compiler: Compiler,
    access: IndexAccess,
    results: readonly SourceColumn[],
    forwarded: readonly SourceColumn[],
  ) {
    const { source, served, settled, key } = access;
    const unsettled = served.filter((condition) => !settled.includes(condition)).map(({ expr }) => expr);
    const tested = slotsReadBy(unsettled);
    const columns = source.columns.filter((column) => tested.has(column) || results.includes(column));
    this.key = pointKey(access, compiler);
    this.test = compiler.testAll(unsettled);
    this.readers = columnReaders(source, compiler.context, columns, forwarded);
    this.reader = compiler.context.storage.rows.pointReader(
      key.index.table,
      columns.map(({ position }) => position),
    );
  }

  /** Leaves the row in its slots. After `Undecided`, the query must be run in full. */
  fetch(): Found {
    const { context, row } = this.compiler;
    const key = this.key(row);
    const view = key && context.instantView();
    if (!view) return Found.Undecided;
    const found = this.reader.read(view, key);
    if (found !== Found.Row) return found;
    readInto(row, this.reader.row, this.readers);
    return !this.test || this.test(row) ? Found.Row : Found.Nothing;
  }
}
