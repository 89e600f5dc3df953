import type { SqlError } from '../../common/errors';
import type { ColumnType } from '../column-type';
import { raise, type ValueContext } from '../context';
import type { Place } from '../errors';

type Complaint = (place: Place) => SqlError;

/** The column that values are being fitted to. */
export class Target {
  constructor(
    readonly type: ColumnType,
    private readonly column: string,
    readonly context: ValueContext,
  ) {}

  get place(): Place {
    return { column: this.column, row: this.context.rowNumber };
  }

  /** Fails a strict write. Any other goes on with `substitute`, after a warning that may differ from the error. */
  reject<T>(substitute: T, error: Complaint, warning = error): T {
    raise(this.context, (this.context.strictWrite ? error : warning)(this.place));
    return substitute;
  }

  note(complaint: Complaint): void {
    this.context.warn(complaint(this.place), 'Note');
  }
}
