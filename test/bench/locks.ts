// The memory that locking every row of a table takes.
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { openSql } from '../support/sql';
import { CREATE_TABLE, insertStatements } from './measure';

const LOCKED_ROWS = 1_000_000;

setFlagsFromString('--expose-gc');
const heapUsed = () => (runInNewContext('gc')(), process.memoryUsage().heapUsed);
const db = openSql();
db.run(CREATE_TABLE);
for (const sql of insertStatements(LOCKED_ROWS)) db.run(sql);
db.run('BEGIN; SELECT SUM(k) FROM t');
const before = heapUsed();
db.run('SELECT SUM(k) FROM t FOR UPDATE');
console.log(`locking ${LOCKED_ROWS.toLocaleString('en')} rows: ${((heapUsed() - before) / 2 ** 20).toFixed(1)} MiB`);
db.run('COMMIT');
