import { messageOf, SqlError } from '../../common/errors';
import { isStored } from '../../schema/stored-definition';
import { type ColumnSchema, positionOf } from '../../schema/table-schema';
import { compileAssignment } from '../../sql/expression/assignment';
import { compile, type Scope } from '../../sql/expression/compile';
import type { Evaluator } from '../../sql/expression/compiled';
import { detachedContext } from '../../sql/expression/detached-context';
import { parseExpressionText } from '../../sql/syntax/parser';
import type { Value } from '../../values/value';

/** Computes the columns that a row does not store, as the server would, and leaves out those that it cannot. */
export class VirtualColumns {
  readonly columns: ColumnSchema[];
  /** The table has no such column. */
  readonly none: boolean;
  readonly notes: string[] = [];
  private readonly kept: number[] = [];
  private readonly computed: { at: number; evaluate: Evaluator }[] = [];

  constructor(private readonly all: readonly ColumnSchema[]) {
    this.none = all.every(isStored);
    all.forEach((column, at) => {
      if (isStored(column) || this.compileColumn(at)) this.kept.push(at);
    });
    this.columns = this.kept.map((at) => all[at]);
  }

  complete(values: Value[]): Value[] {
    for (const { at, evaluate } of this.computed) {
      try {
        values[at] = evaluate(values);
      } catch (error) {
        // Nothing stored is lost by this: the server too would fail on this row.
        if (!(error instanceof SqlError)) throw error;
        values[at] = null;
      }
    }
    return this.kept.map((at) => values[at]);
  }

  private compileColumn(at: number): boolean {
    const { name, type, generated } = this.all[at];
    // A server's own hidden columns have no formula.
    if (!generated?.expression) return false;
    const scope: Scope = {
      context: detachedContext(),
      resolve: (expr) => {
        if (expr.kind !== 'column') return undefined;
        const used = positionOf(this.all, expr.name);
        if (used < 0 || !(isStored(this.all[used]) || this.kept.includes(used)))
          throw new Error(`it needs \`${expr.name}\``);
        return { type: this.all[used].type, nullable: true, evaluate: (row) => row[used] };
      },
    };
    try {
      const source = compile(parseExpressionText(generated.expression), scope);
      this.computed.push({ at, evaluate: compileAssignment(source, type, name, scope.context) });
      return true;
    } catch (error) {
      this.notes.push(`The virtual column \`${name}\` is left out, as it cannot be computed: ${messageOf(error)}`);
      return false;
    }
  }
}
