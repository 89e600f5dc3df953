import { PAUSE, type Steps } from '../../common/steps';
import type { ColumnType } from '../../values/column-type';
import type { Plan } from '../context';
import { prepare } from '../execute/prepare';
import type { Parameters } from '../parameters';
import type { ResultColumn } from '../result';
import type { DataStatement } from '../syntax/ast';
import { parseStatement, type Statement } from '../syntax/parser';
import type { MetadataLock } from './metadata-locks';
import type { SessionContext } from './session-context';

/** Parsing a longer text can take a good part of a time slice, and so can planning it. */
export const LONG_TEXT = 8 * 1024;

interface KeptPlan {
  plan: Plan;
  locks: MetadataLock[];
  types: ColumnType[];
  catalogVersion: number;
  planEpoch: number;
}

/** A parsed statement, and its last plan for as long as that holds. */
export class PreparedStatement {
  readonly statement: Statement;
  readonly parameterCount: number;
  /** Its bare table names lie in the database that was current when it was parsed. */
  readonly database: string | null;
  /** Of its last plan. */
  columns: readonly ResultColumn[] | undefined;
  /** Its last plan would not treat parameters exactly as it would the same values written out. */
  needsLiterals = false;
  private kept: KeptPlan | undefined;

  constructor(
    readonly sql: string,
    context: SessionContext,
    allowParameters: boolean,
    parsed = parseStatement(sql, { sqlMode: context.sqlMode, allowParameters }),
  ) {
    this.statement = parsed.statement;
    this.parameterCount = parsed.parameterCount;
    this.database = context.database;
  }

  get readsPoint(): boolean {
    return this.kept?.plan.readsPoint ?? false;
  }

  /** The kept plan with its tables locked, if it still holds and no lock needs a wait. A NULL fits any type. */
  reusePlan(context: SessionContext, { values, types }: Parameters): Plan | undefined {
    const { kept } = this;
    if (!kept || kept.catalogVersion !== context.catalog.version || kept.planEpoch !== context.planEpoch)
      return undefined;
    for (let at = 0; at < types.length; at++) if (types[at] !== kept.types[at] && values[at] !== null) return undefined;
    for (const lock of kept.locks) if (!context.tables.tryEnter(lock)) return undefined;
    return kept.plan;
  }

  *plan(context: SessionContext, types: readonly ColumnType[]): Steps<Plan> {
    if (this.sql.length > LONG_TEXT) yield PAUSE;
    const { tables, catalog, planEpoch } = context;
    const catalogVersion = catalog.version;
    const locks = (tables.opened = []);
    const planned = types.slice();
    let plan: Plan & { needsLiterals: boolean };
    try {
      plan = yield* prepare(this.statement as DataStatement, context, planned);
    } finally {
      tables.opened = undefined;
    }
    this.columns = plan.columns;
    this.needsLiterals = plan.needsLiterals;
    // Variables and a pinned clock are built into a plan, and the warnings of planning would be missing from later runs.
    const lasts = !this.sql.includes('@') && context.variables.timestamp === 0 && context.warningCount === 0;
    this.kept = lasts ? { plan, locks, types: planned, catalogVersion, planEpoch } : undefined;
    if (this.sql.length > LONG_TEXT) yield PAUSE;
    return plan;
  }
}
