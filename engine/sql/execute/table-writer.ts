import { SqlError } from '../../common/errors';
import type { Steps } from '../../common/steps';
import type { Field } from '../../format/record';
import type { ColumnSchema } from '../../schema/table-schema';
import { DuplicateKeyError } from '../../table/errors';
import { zeroValue } from '../../values/assign';
import { type Codec, codecFor } from '../../values/codec';
import type { Value } from '../../values/value';
import type { StatementContext } from '../context';
import { compileAssignment } from '../expression/assignment';
import { compile } from '../expression/compile';
import type { Evaluator, Row } from '../expression/compiled';
import { asTruth } from '../expression/operands';
import { isSlotted, type SourceColumn } from '../plan/model';
import { type ResolvedCheck, type Target, viewName } from '../plan/resolve-change';
import type { Expr } from '../syntax/ast';
import type { Compiler } from './compiler';
import { assignedDefault, currentTime } from './defaults';
import { duplicateKeyMessage } from './duplicate-key';
import { cannotBeNull, checkOptionFailed, checkViolated } from './errors';
import { sparingLongValues } from './long-assignment';

/** What IGNORE turns into a warning and a skipped row. */
const IGNORABLE = new Set([1062, 1369, 1451, 1452, 1761, 3819]);

export const isStrict = ({ sqlMode }: StatementContext): boolean =>
  sqlMode.has('STRICT_TRANS_TABLES') || sqlMode.has('STRICT_ALL_TABLES');

/** Throws 3819 for a row that makes a constraint false. */
export function compileRowChecks(checks: readonly ResolvedCheck[], compiler: Compiler): (row: Row) => void {
  const compiled = checks.map(({ name, expr }) => ({ name, truth: asTruth(compiler.compile(expr), compiler.context) }));
  return (row) => {
    for (const { name, truth } of compiled) if (truth(row) === 0) throw checkViolated(name);
  };
}

/** What every change needs to know of its table: how values fit its columns, and which rows it refuses. */
export class TableWriter {
  readonly columns: readonly ColumnSchema[];
  /** Of the columns that have been assigned. */
  private readonly codecs: (Codec | undefined)[];
  private readonly checkRow: (row: Row) => void;
  private readonly isInView: Evaluator<boolean> | undefined;

  constructor(
    readonly target: Target,
    private readonly compiler: Compiler,
  ) {
    this.columns = target.source.origin.open.schema.columns;
    this.codecs = this.columns.map(() => undefined);
    this.checkRow = compileRowChecks(target.checks, compiler);
    this.isInView = compiler.testAll(target.range.checks);
  }

  /** Evaluates an expression as a value of the column, or NULL, and may suspend. Of one used `once`, nothing is kept. */
  valueFor({ position, name }: SourceColumn, value: Expr, once = false): Evaluator {
    const column = this.columns[position];
    if (value.kind === 'default' && !value.column) return assignedDefault(column, this.compiler);
    const compiled = once ? compile(value, this.compiler) : this.compiler.compile(value);
    const usual = compileAssignment(compiled, column.type, name, this.compiler.context);
    const isAtHand = value.kind === 'parameter' || isSlotted(value);
    return isAtHand ? sparingLongValues(this.compiler.resolve(value)!, column.type, usual) : usual;
  }

  /** What a NOT NULL column takes for NULL. With `refuses`, as for a single inserted row, no mode lets it pass. */
  replaceNull(position: number, refuses = false, condition = cannotBeNull(this.columns[position].name)): Value {
    const { compiler } = this;
    const { context } = compiler;
    const column = this.columns[position];
    if (column.type.kind === 'timestamp' && !context.variables.explicitDefaultsForTimestamp) {
      return currentTime(column, compiler)(compiler.row);
    }
    if (context.strictWrite || (refuses && !this.compiler.ignoresErrors)) throw condition;
    context.warn(condition);
    return zeroValue(column.type);
  }

  encode(position: number, value: Value): Field {
    if (value === null) return null;
    const codec = (this.codecs[position] ??= codecFor(this.columns[position].type, {
      redundant: this.target.source.origin.open.redundant,
      session: this.compiler.context,
    }));
    return codec.encode(value);
  }

  /** Whether the new values in the row's slots may be stored. False only under IGNORE; otherwise it throws. */
  admits(row: Row): boolean {
    try {
      if (this.isInView && !this.isInView(row)) throw checkOptionFailed(viewName(this.target.range));
      this.checkRow(row);
      return true;
    } catch (error) {
      this.tolerate(error);
      return false;
    }
  }

  /** Whether the row changed. It has not if IGNORE skipped it. */
  *tolerating(change: Steps<boolean>): Steps<boolean> {
    try {
      return yield* change;
    } catch (error) {
      this.tolerate(error);
      return false;
    }
  }

  /** Makes a warning of a row's failure where IGNORE allows it, and otherwise throws it on. */
  tolerate(thrown: unknown): void {
    const error =
      thrown instanceof DuplicateKeyError
        ? duplicateKeyMessage(thrown, this.target.source.origin.open, this.compiler.context)
        : thrown;
    if (!(this.compiler.ignoresErrors && error instanceof SqlError && IGNORABLE.has(error.errno))) throw error;
    this.compiler.context.warn(error);
  }
}
