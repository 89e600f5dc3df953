// What the database must hold, as plain maps.

export interface Row {
  id: number;
  k: number;
  tag: string | null;
  body: string | null;
}

export interface ModelTable {
  rows: Map<number, Row>;
  /** The optional index and column that ALTER TABLE adds and drops. */
  extraIndex: boolean;
  extraColumn: boolean;
  /** It has no primary key, and is clustered by DB_ROW_ID. */
  hiddenKey: boolean;
  /** Changed by every DDL statement, after which an older snapshot may not show the table as it was. */
  version: number;
}

/** By `database.table`. */
export type Tables = Map<string, ModelTable>;

/** A transaction's changes by table and id; null for a deleted row. */
export type Writes = Map<string, Map<number, Row | null>>;

export interface Change {
  description: string;
  apply(tables: Tables): void;
  /** DDL is durable when it returns, whatever the flush mode. */
  definition: boolean;
  acknowledged: boolean;
}

export const copyTables = (tables: Tables): Tables =>
  new Map([...tables].map(([name, table]) => [name, { ...table, rows: new Map(table.rows) }]));

export const copyWrites = (writes: Writes): Writes => new Map([...writes].map(([name, rows]) => [name, new Map(rows)]));

export function applyWrites(tables: Tables, writes: Writes) {
  for (const [name, written] of writes) {
    const { rows } = tables.get(name)!;
    for (const [id, row] of written) {
      if (row) rows.set(id, row);
      else rows.delete(id);
    }
  }
}

const brief = (row: Row | undefined) =>
  row
    ? `(k ${row.k}, tag ${row.tag?.slice(0, 8)}/${row.tag?.length}, body ${row.body?.slice(0, 8)}/${row.body?.length})`
    : 'no row';

export function rowDifference(expected: Map<number, Row>, found: Map<number, Row>): string | undefined {
  for (const id of new Set([...expected.keys(), ...found.keys()])) {
    const [a, b] = [expected.get(id), found.get(id)];
    if (a?.k !== b?.k || a?.tag !== b?.tag || a?.body !== b?.body)
      return `id ${id}: expected ${brief(a)}, found ${brief(b)}`;
  }
  return undefined;
}

function difference(expected: Tables, found: Tables): string | undefined {
  for (const name of new Set([...expected.keys(), ...found.keys()])) {
    const [a, b] = [expected.get(name), found.get(name)];
    if (!a || !b) return `${name} is ${a ? 'missing' : 'there'}`;
    if (a.extraIndex !== b.extraIndex || a.extraColumn !== b.extraColumn) return `${name} has another definition`;
    const rows = rowDifference(a.rows, b.rows);
    if (rows) return `${name}, ${rows}`;
  }
  return undefined;
}

/** The committed state, and the changes since the last recovery in the order in which they were logged. */
export class Model {
  tables: Tables = new Map();
  /** A DDL statement that has not returned: whole or absent after a crash. */
  pendingDefinition: Change | undefined;
  private recovered: Tables = new Map();
  private history: Change[] = [];

  /** `ids` bounds the keys, and so the size of the tables. */
  constructor(readonly ids: number) {}

  record(change: Change) {
    change.apply(this.tables);
    this.history.push(change);
  }

  /**
   * Accepts what a recovery found if it is the state after some whole number of the changes, and if `durable`, after
   * all that were acknowledged. Returns how many acknowledged commits it lacks.
   */
  settle(found: Tables, durable: boolean): number {
    const { history } = this;
    const kept = this.prefixMatching(found);
    if (kept === undefined) {
      throw new Error(
        `No whole number of transactions gives the recovered state. Against all of them: ${difference(this.tables, found)}`,
      );
    }
    const lost = history.slice(kept).filter((change) => change.acknowledged && !change.definition);
    if (durable && lost.length > 0) throw new Error(`An acknowledged commit is lost: ${lost[0].description}`);
    this.tables = found;
    this.recovered = copyTables(found);
    this.history = [];
    this.pendingDefinition = undefined;
    return lost.length;
  }

  private prefixMatching(found: Tables): number | undefined {
    const { history, pendingDefinition } = this;
    for (let kept = history.length; kept >= 0; kept--) {
      const tables = copyTables(this.recovered);
      history.forEach((change, at) => (at < kept || change.definition) && change.apply(tables));
      if (!difference(tables, found)) return kept;
      pendingDefinition?.apply(tables);
      if (!difference(tables, found)) return kept;
    }
    return undefined;
  }
}
