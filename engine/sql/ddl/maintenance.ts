// OPTIMIZE, ANALYZE, CHECK and REPAIR. What goes wrong with one table is a row of the result, not an error.
import { label } from '../../catalog/errors';
import { SqlError } from '../../common/errors';
import type { Steps } from '../../common/steps';
import type { QualifiedName } from '../../schema/file-names';
import { checkTable } from '../../table/check-table';
import { sendListing, textColumns } from '../metadata/listing';
import { columnsOfView } from '../metadata/relations';
import type { ResultSink } from '../result';
import type { SessionContext } from '../session/session-context';
import type { Maintenance } from '../syntax/ddl-ast';
import { emptyAlteration } from '../syntax/ddl-table-parser';
import { alterTable } from './alter-table';
import { wrongObject } from './errors';
import { qualify } from './targets';

type Message = [type: string, text: string];

const OK: Message = ['status', 'OK'];
const INTERRUPTED = 1317;
const MAX_PROBLEMS = 50;

function* maintainTable(
  context: SessionContext,
  name: QualifiedName,
  operation: Maintenance['operation'],
): Steps<Message[]> {
  if (operation === 'optimize') {
    yield* alterTable(context, { ...emptyAlteration(name), rebuild: true });
    return [['note', 'Table does not support optimize, doing recreate + analyze instead'], OK];
  }
  const relation = yield* context.openRelation(name, 'read');
  if (relation.kind === 'view' && operation === 'check') {
    columnsOfView(context, name);
    return [OK];
  }
  if (relation.kind !== 'table') throw wrongObject(name, 'BASE TABLE');
  const { table } = relation.open;
  if (operation === 'repair') return [['note', "The storage engine for the table doesn't support repair"]];
  if (operation === 'analyze') {
    context.storage.rows.analyze(table);
    return [OK];
  }
  const problems = yield* checkTable(context.storage, table);
  if (problems.length === 0) return [OK];
  return [
    ...problems.slice(0, MAX_PROBLEMS).map((problem): Message => ['Warning', `InnoDB: ${problem}`]),
    ['error', 'Corrupt'],
  ];
}

export function* maintain(context: SessionContext, { operation, tables }: Maintenance, sink: ResultSink): Steps {
  const rows: string[][] = [];
  for (const name of tables.map((table) => qualify(context, table))) {
    let messages: Message[];
    try {
      messages = yield* maintainTable(context, name, operation);
    } catch (error) {
      if (!(error instanceof SqlError) || error.errno === INTERRUPTED) throw error;
      messages = [
        ['Error', error.message],
        ['status', 'Operation failed'],
      ];
    }
    rows.push(...messages.map((message) => [label(name), operation, ...message]));
    yield* context.transactions.commit();
  }
  yield* sendListing({ columns: textColumns('Table', 'Op', 'Msg_type', 'Msg_text'), rows }, undefined, context, sink);
}
