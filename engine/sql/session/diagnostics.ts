import type { SqlError } from '../../common/errors';
import type { Condition, ConditionLevel } from '../result';

/** One statement's conditions. Past `max_error_count` they are counted and not kept. */
interface Area {
  conditions: Condition[];
  count: number;
  errorCount: number;
}

/** Shared by all statements that raise nothing, so that they allocate nothing. */
const CLEAR: Area = { conditions: [], count: 0, errorCount: 0 };

export class Diagnostics {
  private current = CLEAR;
  private previous = CLEAR;

  get conditions(): readonly Condition[] {
    return this.current.conditions;
  }

  get count(): number {
    return this.current.count;
  }

  startStatement(): void {
    this.previous = this.current;
    this.current = CLEAR;
  }

  /** For SHOW WARNINGS and its kin, which report on the statement before them and leave its conditions in place. */
  keepPrevious(): void {
    this.current = this.previous;
  }

  previousCount(errorsOnly: boolean): number {
    return errorsOnly ? this.previous.errorCount : this.previous.count;
  }

  /** Takes back the warnings and notes that came after so many conditions. The result adds them again. */
  keep(count: number, limit: number): () => void {
    const area = this.current;
    const taken = area.conditions.splice(count);
    const takenCount = area.count - count;
    area.count = count;
    return () => {
      area.count += takenCount;
      for (const condition of taken) if (area.conditions.length < limit) area.conditions.push(condition);
    };
  }

  add(level: ConditionLevel, { errno, message }: SqlError, limit: number): void {
    if (this.current === CLEAR) this.current = { conditions: [], count: 0, errorCount: 0 };
    const area = this.current;
    area.count++;
    if (level === 'Error') area.errorCount++;
    if (area.conditions.length < limit) area.conditions.push({ level, errno, message });
  }
}
