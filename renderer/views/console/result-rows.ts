import { shallowReactive, shallowRef } from 'vue';
import type { Cell, ResultSummary } from '../../../main/host/api/console/reports';
import { errorText } from '../../shared/api';
import { consoleApi } from './client';

const BLOCK_ROWS = 100;
const BLOCKS_KEPT = 8;

/** A result set seen through a few blocks of rows. The rest stay with the engine, however many there are. */
export class ResultRows {
  readonly problem = shallowRef<string | null>(null);
  private readonly blocks = shallowReactive(new Map<number, Cell[][]>());
  private wanted: number[] = [];
  private fetching: Promise<void> | null = null;

  constructor(readonly summary: ResultSummary) {}

  /** Undefined until `want` has brought it. */
  row(at: number): Cell[] | undefined {
    return this.blocks.get(Math.floor(at / BLOCK_ROWS))?.[at % BLOCK_ROWS];
  }

  /** One request runs at a time, so dragging the scroll bar skips the blocks that it only passes. */
  want(first: number, last = first): Promise<void> {
    this.wanted = [first, last].map((row) => Math.floor(row / BLOCK_ROWS));
    return (this.fetching ??= this.fetchWanted().finally(() => (this.fetching = null)));
  }

  private async fetchWanted(): Promise<void> {
    this.problem.value = null;
    for (;;) {
      const block = this.wanted.find((number) => !this.blocks.has(number));
      if (block === undefined) return;
      try {
        const range = { result: this.summary.id, first: block * BLOCK_ROWS, count: BLOCK_ROWS };
        this.blocks.set(block, await consoleApi.rows(range));
      } catch (error) {
        this.problem.value = errorText(error);
        return;
      }
      const spare = [...this.blocks.keys()].find((number) => !this.wanted.includes(number));
      if (this.blocks.size > BLOCKS_KEPT && spare !== undefined) this.blocks.delete(spare);
    }
  }
}
