import type { Tablespace } from '../files/tablespace';
import { type IndexLayout, layOutIndex } from './index-layout';
import { KeyOrder } from './key-order';
import { type ColumnDefinition, type IndexDefinition, type TableDefinition, TableFlag } from './table-definition';

export class Index {
  readonly id: number;
  name: string;
  readonly clustered: boolean;
  readonly unique: boolean;
  /** Set by whoever creates the tree. */
  rootPage: number;
  readonly space: Tablespace;
  readonly layout: IndexLayout;
  readonly order: KeyOrder;
  /** The transaction that built the index over existing rows: older snapshots cannot read through it. */
  builtBy = 0;
  /** For each column, the field that holds all of it, or -1. */
  readonly positionOfColumn: readonly number[];
  /** For each field of the clustered key, the field that holds it here. */
  readonly rowKeyPositions: readonly number[];
  /** The first field that holds only the start of its column; Infinity if there is none. */
  readonly firstPrefixField: number;

  constructor(
    readonly table: Table,
    readonly definition: IndexDefinition,
  ) {
    this.id = definition.id;
    this.name = definition.name;
    this.clustered = definition.clustered;
    this.unique = definition.unique;
    this.rootPage = definition.rootPage;
    this.space = table.space;
    this.layout = layOutIndex(table.definition, definition);
    this.order = new KeyOrder(this.layout);
    this.positionOfColumn = Array.from({ length: table.columns.length + 3 }, (_, column) =>
      this.layout.fields.findIndex((field) => field.column === column && field.prefixLength === 0),
    );
    const prefixed = this.layout.fields.findIndex((field) => field.prefixLength !== 0);
    this.firstPrefixField = prefixed < 0 ? Infinity : prefixed;
    const rowLayout = definition.clustered ? this.layout : layOutIndex(table.definition, table.definition.indexes[0]);
    this.rowKeyPositions = rowLayout.fields.slice(0, rowLayout.keyFieldCount).map(({ column, prefixLength }) => {
      const same = this.layout.fields.findIndex(
        (field) => field.column === column && field.prefixLength === prefixLength,
      );
      return same >= 0 ? same : this.positionOfColumn[column];
    });
  }
}

export type ForeignKeyAction = 'restrict' | 'cascade' | 'set-null';

/** The first `fieldCount` fields of the child index refer to those of the parent index. */
export interface ForeignKey {
  child: Index;
  /** Null while the parent table does not exist. */
  parent: Index | null;
  fieldCount: number;
  onDelete: ForeignKeyAction;
  onUpdate: ForeignKeyAction;
  /** What errors 1451 and 1452 print in parentheses. */
  description: string;
}

export class Table {
  readonly id: number;
  name: string;
  readonly columns: readonly ColumnDefinition[];
  /** DYNAMIC and COMPRESSED rows keep nothing but the pointer of a value that overflows. */
  readonly atomicOverflow: boolean;
  readonly clustered: Index;
  /** Where DB_TRX_ID is in a clustered record; DB_ROLL_PTR follows it. */
  readonly trxIdPosition: number;
  readonly hasRowId: boolean;
  /** The clustered index first. Changed only through `setSecondaryIndexes`. */
  indexes: readonly Index[] = [];
  secondaryIndexes: readonly Index[] = [];
  /** For each field of a clustered record: 0, or the longest prefix that an index sorts by (Infinity for all of it). */
  indexedLengths: readonly number[] = [];
  /** The fields that some index sorts by, in the order of their columns. */
  indexedPositions: readonly number[] = [];
  /** So many leading fields include those, and the hidden ones. */
  indexedFieldCount = 0;
  /** This table's constraints, and those of the tables that refer to it; each in the order of their names. */
  foreignKeys: ForeignKey[] = [];
  referencedBy: ForeignKey[] = [];
  /** The transaction that created the table, if its rows were copied in: older snapshots cannot read it. */
  builtBy = 0;
  /** Rows changed since the table was opened, which tells when statistics have gone stale. */
  changeCount = 0;

  constructor(
    readonly definition: TableDefinition,
    readonly space: Tablespace,
  ) {
    this.id = definition.id;
    this.name = definition.name;
    this.columns = definition.columns;
    this.atomicOverflow = (definition.flags & TableFlag.ATOMIC_BLOBS) !== 0;
    const [clustered, ...secondary] = definition.indexes.map((index) => new Index(this, index));
    this.clustered = clustered;
    this.trxIdPosition = clustered.layout.keyFieldCount;
    this.hasRowId = !clustered.unique;
    this.setSecondaryIndexes(secondary);
  }

  setSecondaryIndexes(secondary: readonly Index[]): void {
    this.secondaryIndexes = secondary;
    this.indexes = [this.clustered, ...secondary];
    const lengths = this.clustered.layout.fields.map(() => 0);
    for (const { layout } of this.indexes) {
      for (const { column, prefixLength } of layout.fields.slice(0, layout.keyFieldCount)) {
        const position = this.clustered.positionOfColumn[column];
        lengths[position] = Math.max(lengths[position], prefixLength || Infinity);
      }
    }
    this.indexedLengths = lengths;
    this.indexedPositions = this.clustered.positionOfColumn.filter(
      (position) => position >= 0 && lengths[position] > 0,
    );
    this.indexedFieldCount = Math.max(this.trxIdPosition + 1, ...this.indexedPositions) + 1;
  }
}
