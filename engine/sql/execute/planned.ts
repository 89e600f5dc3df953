import type { Grounds } from '../plan/statistics';
import type { Limit } from '../syntax/ast';
import type { Compiler } from './compiler';
import type { RowSource } from './execution';

/** The work of choosing a plan and making its operators, in rows read. A long condition is worth a pause after it. */
const PLANNING_WORK = 32;
const WORK_PER_MILLISECOND = 64;

/**
 * Chooses its plan when the first row is asked for, since only then are the values of parameters known.
 * Later executions keep the plan for as long as its grounds hold.
 */
export class Planned implements RowSource {
  private source: RowSource | undefined;
  private grounds: Grounds | undefined;
  private checkedIn = -1;
  private opened = false;

  constructor(
    private readonly compiler: Compiler,
    private readonly limit: Limit | undefined,
    private readonly build: () => RowSource,
  ) {}

  open(): void {
    this.opened = false;
  }

  next(): boolean {
    return (this.opened ? this.source! : this.start()).next();
  }

  private start(): RowSource {
    const { execution, statistics, lists } = this.compiler;
    if (this.checkedIn !== execution.number) {
      lists.hashAll();
      const kept = this.grounds !== undefined && statistics.stillHold(this.grounds);
      const work = kept ? 1 : this.choose();
      this.checkedIn = execution.number;
      // A long UNION of blocks without tables has no other place to pause.
      execution.tick(work);
    }
    this.source!.open();
    this.opened = true;
    return this.source!;
  }

  /** Returns the work that it took. */
  private choose(): number {
    const { statistics, context } = this.compiler;
    const { clock } = context.storage.pages.env;
    const started = clock.now();
    // Planning may run a subquery, which is then planned in its turn.
    const enclosing = statistics.grounds;
    const grounds = {
      tables: new Map(),
      dived: typeof this.limit?.count === 'object' || typeof this.limit?.offset === 'object',
    };
    statistics.grounds = grounds;
    try {
      this.source = this.build();
      this.grounds = grounds;
      return PLANNING_WORK + Math.floor(WORK_PER_MILLISECOND * (clock.now() - started));
    } finally {
      statistics.grounds = enclosing;
    }
  }
}
