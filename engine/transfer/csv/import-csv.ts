import { SqlError } from '../../common/errors';
import { quoteName } from '../../schema/quote-name';
import { literalFormatter } from '../../values/text';
import type { TransferConnection } from '../connection';
import { type Control, Findings, type ImportReport } from '../report';
import type { CsvTable } from './csv-table';
import type { CsvPlan } from './plan';
import type { CsvRecord } from './records';
import { BadRow, rowReader } from './row-reader';

/** Errors that one row causes: a duplicate key, a missing parent, a failed CHECK, a row too large. */
const ROW_ERRORS = new Set([1048, 1062, 1118, 1452, 3819]);

interface Tuple {
  line: number;
  sql: string;
}

class CsvLoad {
  readonly problems = new Findings();
  rows = 0;
  private readonly insert: string;
  private readonly tupleOf: (record: CsvRecord) => string;

  constructor(
    private readonly connection: TransferConnection,
    table: CsvTable,
    { columns }: CsvPlan,
    name: string,
  ) {
    const read = rowReader(table, columns);
    const literals = columns.map(({ type }) => literalFormatter(type));
    this.insert = `INSERT INTO ${quoteName(name)} (${columns.map((column) => quoteName(column.name)).join(',')}) VALUES `;
    this.tupleOf = (record) =>
      `(${read(record)
        .map((value, at) => (value === undefined ? columns[at].whenEmpty : literals[at](value)))
        .join(',')})`;
  }

  async add(records: CsvRecord[]): Promise<void> {
    const tuples: Tuple[] = [];
    for (const record of records) {
      try {
        tuples.push({ line: record.line, sql: this.tupleOf(record) });
      } catch (error) {
        if (!(error instanceof BadRow)) throw error;
        this.problems.add(record.line, error.message, error.column);
      }
    }
    if (tuples.length > 0) await this.store(tuples);
  }

  /** A statement that fails changes nothing, so its halves are tried in turn until the bad rows stand alone. */
  private async store(tuples: Tuple[]): Promise<void> {
    try {
      await this.connection.run(this.insert + tuples.map(({ sql }) => sql).join(','));
      this.rows += tuples.length;
    } catch (error) {
      if (!(error instanceof SqlError && ROW_ERRORS.has(error.errno))) throw error;
      if (tuples.length === 1) return this.problems.add(tuples[0].line, error.message);
      await this.store(tuples.slice(0, tuples.length >> 1));
      await this.store(tuples.slice(tuples.length >> 1));
    }
  }
}

/** All rows go in as one transaction. If it is not committed, a table made for them is dropped again. */
export async function importCsv(
  connection: TransferConnection,
  table: CsvTable,
  plan: CsvPlan,
  { name, keepGoing }: { name: string; keepGoing: boolean },
  control: Control,
): Promise<ImportReport> {
  const load = new CsvLoad(connection, table, plan, name);
  let outcome: ImportReport['outcome'] = 'stopped';
  await connection.run("SET time_zone = '+00:00', sql_mode = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO'");
  if (plan.definition) await connection.run(`CREATE TABLE ${quoteName(name)} (${plan.definition}) CHARSET utf8mb4`);
  try {
    await connection.run('BEGIN');
    for await (const batch of table.batches()) {
      await load.add(batch);
      control.onProgress?.({ phase: 'importing', share: table.file.share, rows: load.rows });
      if (!keepGoing && load.problems.count >= Findings.LISTED) break;
    }
    if (keepGoing || load.problems.count === 0) {
      await connection.run('COMMIT');
      outcome = 'done';
    }
  } catch (error) {
    if (!control.signal?.aborted) throw error;
    outcome = 'cancelled';
  } finally {
    if (outcome !== 'done' && !connection.session.closing) {
      await connection.run('ROLLBACK');
      if (plan.definition) await connection.run(`DROP TABLE ${quoteName(name)}`);
    }
  }
  const rows = outcome === 'done' ? load.rows : 0;
  return {
    format: 'csv',
    encoding: table.encoding,
    outcome,
    rows,
    statements: 0,
    problems: load.problems.toPlain(),
    notes: plan.notes,
  };
}
