import type { Grounds } from '../plan/statistics';
import type { Limit } from '../syntax/ast';
import type { Compiler } from './compiler';
import type { RowSource } from './execution';

/** The work of choosing a plan and making its operators, in rows read. */
const PLANNING_WORK = 32;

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
    const { execution, statistics } = this.compiler;
    if (this.checkedIn !== execution.number) {
      const kept = this.grounds !== undefined && statistics.stillHold(this.grounds);
      if (!kept) this.choose();
      this.checkedIn = execution.number;
      // A long UNION of blocks without tables has no other place to pause.
      execution.tick(kept ? 1 : PLANNING_WORK);
    }
    this.source!.open();
    this.opened = true;
    return this.source!;
  }

  private choose(): void {
    const { statistics } = this.compiler;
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
    } finally {
      statistics.grounds = enclosing;
    }
  }
}
