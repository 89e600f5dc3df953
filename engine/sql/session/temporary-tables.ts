import type { OpenTable } from '../../catalog/open-table';
import type { TemporaryTables } from '../context';

const keyOf = (database: string, name: string): string => `${database}\0${name}`;

export class SessionTemporaryTables implements TemporaryTables {
  private readonly tables = new Map<string, OpenTable>();

  /** `changed` is told whenever a name may have come to mean another table. */
  constructor(private readonly changed: () => void) {}

  get(database: string, name: string): OpenTable | undefined {
    return this.tables.size === 0 ? undefined : this.tables.get(keyOf(database, name));
  }

  add(open: OpenTable): void {
    this.tables.set(keyOf(open.database, open.name), open);
    this.changed();
  }

  remove(open: OpenTable): void {
    this.tables.delete(keyOf(open.database, open.name));
    this.changed();
  }

  all(): OpenTable[] {
    return [...this.tables.values()];
  }
}
