import type { RowCursor } from '../../table/row-cursor';
import type { IndexAccess } from '../plan/access';
import { isUnique, type JoinPlan, type TableStep } from '../plan/join-plan';
import type { SourceColumn } from '../plan/model';
import type { ResolvedChange, Target } from '../plan/resolve-change';
import { computing, sortBy } from './compiled-block';
import type { Compiler } from './compiler';
import { unsafeUpdate } from './errors';
import type { RowSource } from './execution';
import { HeldScan } from './held-scan';
import { scanByRowKey } from './index-scan';
import { JoinBuilder } from './join-builder';
import { Planned } from './planned';
import { Limit, NestedLoop, type Window } from './operators';
import { windowOf } from './window';

export interface ChangePlan {
  join: JoinPlan;
  /** How rows are set aside before any is changed, if they are. */
  collects: 'no' | 'in-order' | 'sorted';
}

/** Whether assigning these columns could move a row within the index that is being read, to be met again. */
export function movesRowsIn({ key: { index } }: IndexAccess, assigned: readonly SourceColumn[]): boolean {
  const key = index.layout.fields.slice(0, index.layout.keyFieldCount);
  return assigned.some(({ position }) => key.some(({ column }) => column === position));
}

export function checkSafeUpdate({ steps }: JoinPlan, targets: readonly Target[], compiler: Compiler): void {
  const scans = steps.some(
    (step) =>
      step.kind === 'table' &&
      targets.some(({ source }) => source === step.access.source) &&
      ['ALL', 'index'].includes(step.access.method),
  );
  if (scans && compiler.context.variables.safeUpdates) throw unsafeUpdate();
}

/** The rows of a single-table UPDATE or DELETE, each locked, with `cursor` resting on it. */
export class ChangeRows {
  readonly source: RowSource;
  readonly join: JoinBuilder;
  cursor!: RowCursor;
  private readonly window: () => Window;

  constructor(
    private readonly change: ResolvedChange,
    private readonly compiler: Compiler,
    /** Undefined for a DELETE. */
    private readonly assigned: readonly SourceColumn[] | undefined,
  ) {
    this.join = new JoinBuilder(change.block, compiler, { change: 'single-table' });
    for (const { value } of change.block.orderBy) compiler.compile(value);
    this.window = windowOf(change.block.limit, compiler.execution);
    this.source = new Planned(compiler, change.block.limit, () => this.build());
  }

  plan(): ChangePlan {
    const { orderBy } = this.change.block;
    const { ordered, ...join } = this.join.plan({ keys: orderBy, purpose: 'ORDER', limit: this.window().count });
    const { access } = join.steps[0] as TableStep;
    const moves = access.kind !== 'index' || (!isUnique(access) && movesRowsIn(access, this.assigned ?? []));
    return { join, collects: !ordered ? 'sorted' : moves ? 'in-order' : 'no' };
  }

  private build(): RowSource {
    const { compiler, window } = this;
    const { block, targets } = this.change;
    const { source } = targets[0];
    const { join, collects } = this.plan();
    if (!block.limit) checkSafeUpdate(join, targets, compiler);
    const { access, conditions } = join.steps[0] as TableStep;
    const keySlot = source.rowKey!.slot;
    const options = {
      semiConsistent: this.assigned !== undefined && collects !== 'sorted',
      keySlot: collects === 'no' ? undefined : keySlot,
    };
    const scan = access.kind === 'index' ? this.join.scan(access, conditions, options) : undefined;
    let rows = this.join.gated(scan ?? this.join.table({ access, conditions }), join.gate);
    if (collects === 'sorted')
      rows = sortBy(compiler, computing(compiler, rows, block, 'order'), block.orderBy, [keySlot], {
        limit: () => window().count,
      });
    if (block.limit) rows = new Limit(rows, window, false);
    if (collects === 'in-order') rows = new HeldScan(compiler.execution, rows, [keySlot]);
    const last =
      scan && collects === 'no' ? scan : scanByRowKey(compiler, source, keySlot, this.join.columnsOf(source));
    this.cursor = last.cursor;
    return last === scan ? rows : new NestedLoop(rows, last);
  }
}
