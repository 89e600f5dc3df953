import mysql from 'mysql2/promise';

export const PASSWORD = 'test-password';

/** Each value as the text that the server sent; bytes as `0x…`. */
export type TextRow = (string | null)[];

export interface Client {
  link: mysql.Connection;
  run(sql: string): Promise<{ columns?: string[]; rows: TextRow[]; affectedRows: number }>;
  rows(sql: string): Promise<TextRow[]>;
  /** Rows, the affected count or `error N`: one value to compare between servers. */
  outcome(sql: string): Promise<TextRow[] | number | string>;
  close(): void;
}

const BINARY_CHARSET = 63;
const BYTE_TYPES = /BLOB|STRING|BIT|GEOMETRY/;

function asText(bytes: Buffer | null, field: mysql.FieldPacket): string | null {
  if (bytes === null) return null;
  const isBytes = field.characterSet === BINARY_CHARSET && BYTE_TYPES.test(mysql.Types[field.columnType!]);
  return isBytes ? `0x${bytes.toString('hex')}` : bytes.toString('utf8');
}

/** A client that converts nothing, so that no difference between two servers is hidden. */
export async function connectClient(port: number, options: mysql.ConnectionOptions = {}): Promise<Client> {
  const link = await mysql.createConnection({
    host: '127.0.0.1',
    port,
    user: 'root',
    password: PASSWORD,
    charset: 'UTF8MB4_GENERAL_CI',
    flags: ['-FOUND_ROWS'],
    ...options,
  });
  link.on('error', () => {});

  const run: Client['run'] = async (sql) => {
    const [result, fields] = await link.query({ sql, rowsAsArray: true, typeCast: (field) => field.buffer() });
    if (!fields) return { rows: [], affectedRows: (result as mysql.ResultSetHeader).affectedRows };
    const rows = (result as unknown as Buffer[][]).map((row) => row.map((bytes, at) => asText(bytes, fields[at])));
    return { columns: fields.map(({ name }) => name), rows, affectedRows: 0 };
  };
  return {
    link,
    run,
    rows: async (sql) => (await run(sql)).rows,
    outcome: (sql) =>
      run(sql).then(
        ({ columns, rows, affectedRows }) => (columns ? rows : affectedRows),
        (error) => (error.sqlState ? `error ${error.errno}` : Promise.reject(error)),
      ),
    close: () => link.destroy(),
  };
}
