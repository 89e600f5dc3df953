import type { Steps } from '../../common/steps';
import type { Field } from '../../format/record';
import type { RowCursor } from '../../table/row-cursor';
import type { StatementContext } from '../context';
import type { JoinPlan } from '../plan/join-plan';
import { sourcesIn } from '../plan/model';
import type { ResolvedChange, Target } from '../plan/resolve-change';
import type { StatementResult } from '../result';
import { ChangingPlan } from './change-plan';
import { ChangeRows, checkSafeUpdate, movesRowsIn } from './change-rows';
import type { Compiler } from './compiler';
import { scanByRowKey } from './index-scan';
import { JoinBuilder } from './join-builder';
import { KeySet, RowList } from './row-stores';
import { RowUpdater } from './row-updater';
import { TableWriter } from './table-writer';

const NO_FIELDS: Field[] = [];

/** Updates or deletes the rows of one table. */
class RowChanger {
  readonly writer: TableWriter;
  /** Undefined for a DELETE. */
  readonly updater: RowUpdater | undefined;

  constructor(
    target: Target,
    private readonly compiler: Compiler,
  ) {
    this.writer = new TableWriter(target, compiler);
    this.updater = target.assignments.length > 0 ? new RowUpdater(this.writer, compiler) : undefined;
  }

  /** What to store in the current row; undefined to leave it alone. May suspend. */
  evaluate(sequential: boolean): Field[] | undefined {
    return this.updater ? this.updater.evaluate(sequential) : NO_FIELDS;
  }

  /** Whether the row changed. An error is for `writer.tolerate`. */
  apply(cursor: RowCursor, fields: readonly Field[]): Steps<boolean> {
    return this.updater ? this.updater.store(cursor, fields) : this.compiler.context.storage.rows.delete(cursor);
  }
}

const infoOf = (matched: number, changed: number, warnings: number): string =>
  `Rows matched: ${matched}  Changed: ${changed}  Warnings: ${warnings}`;
const ONE_ROW_CHANGED = infoOf(1, 1, 0);

function resultOf(context: StatementContext, updates: boolean, matched: number, changed: number): StatementResult {
  if (!updates) return { affectedRows: changed, insertId: 0, info: '' };
  const { warningCount } = context;
  const info =
    matched === 1 && changed === 1 && warningCount === 0 ? ONE_ROW_CHANGED : infoOf(matched, changed, warningCount);
  return { affectedRows: context.countsMatchedRows ? matched : changed, insertId: 0, info };
}

export class SingleTableChange extends ChangingPlan {
  readonly rows: ChangeRows;
  private readonly changer: RowChanger;
  private matched = 0;
  /** The current row has been counted, and its new values are being worked out. */
  private onRow = false;

  constructor(change: ResolvedChange, compiler: Compiler) {
    super(compiler);
    this.changer = new RowChanger(change.targets[0], compiler);
    this.rows = new ChangeRows(change, compiler, this.changer.updater?.columns);
  }

  /** The commonest change of all, so it goes through no more generators than it must. */
  protected *change(context: StatementContext): Steps<StatementResult> {
    const { rows, changer } = this;
    const { writer, updater } = changer;
    let changed = 0;
    this.matched = 0;
    this.onRow = false;
    updater?.reset();
    rows.source.open();
    for (;;) {
      let fields: Field[] | undefined;
      try {
        fields = this.nextChange(context);
      } catch (thrown) {
        yield* this.compiler.execution.waitOut(thrown);
        continue;
      }
      if (!fields) return resultOf(context, updater !== undefined, this.matched, changed);
      try {
        if (yield* changer.apply(rows.cursor, fields)) changed++;
      } catch (error) {
        writer.tolerate(error);
      }
    }
  }

  /** May suspend. */
  private nextChange(context: StatementContext): Field[] | undefined {
    while (this.onRow || this.rows.source.next()) {
      if (!this.onRow) context.rowNumber = ++this.matched;
      this.onRow = true;
      const fields = this.changer.evaluate(true);
      this.onRow = false;
      if (fields) return fields;
      this.matched--;
    }
    return undefined;
  }
}

/** The changes that a join has found for one table: each row's key, then what to store. */
interface Pending {
  changer: RowChanger;
  seen: KeySet;
  changes: RowList;
}

/** Runs the whole join first and changes rows afterwards, each once however often the join finds it. */
export class MultiTableChange extends ChangingPlan {
  readonly join: JoinBuilder;
  private readonly pending: Pending[];

  constructor(
    private readonly resolved: ResolvedChange,
    compiler: Compiler,
  ) {
    super(compiler);
    this.join = new JoinBuilder(resolved.block, compiler, { change: 'multi-table' });
    this.pending = resolved.targets.map((target) => ({
      changer: new RowChanger(target, compiler),
      seen: new KeySet(compiler.execution),
      changes: new RowList(compiler.execution),
    }));
  }

  plan(): JoinPlan {
    return this.join.plan({ keys: [], purpose: 'ORDER', limit: Infinity });
  }

  protected *change(context: StatementContext): Steps<StatementResult> {
    const { compiler } = this;
    const { execution, row } = compiler;
    const plan = yield* execution.complete(() => this.plan());
    checkSafeUpdate(plan, this.resolved.targets, compiler);
    const leader = this.pending.find((pending) => this.leads(pending, plan));
    const pending = leader ? [leader, ...this.pending.filter((other) => other !== leader)] : this.pending;
    const matched = yield* execution.complete(this.collector(plan, pending, leader));

    let changed = 0;
    for (const { changer, changes } of pending) {
      const { source } = changer.writer.target;
      const scan = scanByRowKey(compiler, source, source.rowKey!.slot, []);
      const reader = changes.reader();
      for (let entry = reader.read(); entry; entry = reader.read()) {
        row[source.rowKey!.slot] = entry[0];
        scan.open();
        // A cascade, or the same table under another name, may have removed the row.
        if (!(yield* execution.complete(() => scan.next()))) continue;
        if (yield* changer.writer.tolerating(changer.apply(scan.cursor, entry.slice(1) as Field[]))) changed++;
      }
    }
    return resultOf(context, pending[0].changer.updater !== undefined, matched, changed);
  }

  /** MySQL updates the join's first table as it goes where that is safe, and later assignments then see its new values. */
  private leads({ changer: { writer, updater } }: Pending, { steps: [first] }: JoinPlan): boolean {
    const { source } = writer.target;
    if (!updater || first.kind !== 'table' || first.access.kind !== 'index' || first.access.source !== source)
      return false;
    const uses = sourcesIn(this.resolved.block.nest).filter(
      ({ origin }) => origin.kind === 'stored' && origin.open === source.origin.open,
    );
    return uses.length === 1 && (first.access.method === 'const' || !movesRowsIn(first.access, updater.columns));
  }

  /** A task that runs the join and returns how many rows it matched. */
  private collector(plan: JoinPlan, pending: Pending[], leader: Pending | undefined): () => number {
    const { row, context } = this.compiler;
    const rows = this.join.build(plan);
    let matched = 0;
    let at = -1;
    let leaderAssigned = false;
    for (const { changer } of pending) changer.updater?.reset();
    rows.open();
    return () => {
      while (at >= 0 || rows.next()) {
        for (at = Math.max(at, 0); at < pending.length; at++) {
          const { changer, seen, changes } = pending[at];
          const key = row[changer.writer.target.source.rowKey!.slot] as Buffer | null;
          if (key === null || seen.has(key.toString('latin1'))) continue;
          context.rowNumber = matched + 1;
          const fields = changer.evaluate(pending[at] === leader);
          if (pending[at] === leader) leaderAssigned = true;
          else changer.updater?.revert();
          seen.add(key.toString('latin1'));
          if (fields) changes.add([key, ...fields]);
          if (fields) matched++;
        }
        if (leaderAssigned) leader!.changer.updater!.revert();
        leaderAssigned = false;
        at = -1;
      }
      return matched;
    };
  }
}
