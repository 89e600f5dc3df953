import type { Steps } from '../../common/steps';
import { type ColumnType, makeType, UNSIGNED_BIGINT as NUMBER, varchar } from '../../values/column-type';
import type { Value } from '../../values/value';
import type { SystemTable } from '../context';
import { USER_HOST, USER_NAME } from '../identity';
import { type Listing, sendListing } from '../metadata/listing';
import type { ResultSink } from '../result';
import { noBinaryLog, unknownEngine } from '../session/errors';
import { allRowsOf } from '../metadata/schema-table';
import type { SessionContext } from '../session/session-context';
import type { ShowCommand } from '../syntax/session-ast';
import { engineStatus } from './engine-status';
import { processList, VARIABLE_TABLES } from './server-tables';

const TEXT = varchar(512);
const SHORT_STATEMENT = 100;
const PROCESS_HEADINGS = ['Id', 'User', 'Host', 'db', 'Command', 'Time', 'State', 'Info'];

function listing(columns: Record<string, ColumnType>, rows: Value[][]): Listing {
  return { columns: Object.entries(columns).map(([name, type]) => ({ name, type, nullable: false })), rows };
}

function renamed(table: SystemTable, names: string[], context: SessionContext): Listing {
  return {
    columns: table.columns.map((column, at) => ({ ...column, name: names[at] })),
    rows: allRowsOf(table, context),
  };
}

function listingFor(command: ShowCommand, context: SessionContext): Listing {
  const { diagnostics } = context;
  switch (command.kind) {
    case 'show-variables':
    case 'show-status': {
      const table = VARIABLE_TABLES[`${command.scope}_${command.kind === 'show-status' ? 'status' : 'variables'}`];
      return renamed(table, ['Variable_name', 'Value'], context);
    }
    case 'show-conditions': {
      diagnostics.keepPrevious();
      const wanted = diagnostics.conditions.filter(({ level }) => !command.errorsOnly || level === 'Error');
      const rows = wanted
        .slice(command.offset, command.offset + command.count)
        .map(({ level, errno, message }) => [level, errno, message]);
      return listing({ Level: TEXT, Code: NUMBER, Message: TEXT }, rows);
    }
    case 'show-condition-count': {
      diagnostics.keepPrevious();
      const name = `@@session.${command.errorsOnly ? 'error' : 'warning'}_count`;
      return listing({ [name]: NUMBER }, [[diagnostics.previousCount(command.errorsOnly)]]);
    }
    case 'show-processlist':
      return renamed(processList(command.full ? Infinity : SHORT_STATEMENT), PROCESS_HEADINGS, context);
    case 'show-engine-status':
      if (command.engine.toLowerCase() !== 'innodb') throw unknownEngine(command.engine);
      return listing({ Type: TEXT, Name: TEXT, Status: makeType('longtext') }, [['InnoDB', '', engineStatus(context)]]);
    case 'show-grants': {
      const grant = `GRANT ALL PRIVILEGES ON *.* TO '${USER_NAME}'@'${USER_HOST}'`;
      return listing({ [`Grants for ${USER_NAME}@${USER_HOST}`]: TEXT }, [[grant]]);
    }
    case 'show-replication':
      if (command.role === 'logs') throw noBinaryLog();
      return listing(
        command.role === 'master'
          ? { File: TEXT, Position: NUMBER, Binlog_Do_DB: TEXT, Binlog_Ignore_DB: TEXT, Executed_Gtid_Set: TEXT }
          : { Slave_IO_State: TEXT },
        [],
      );
  }
}

/** The SHOW statements about the server and the connection. */
export function executeShow(context: SessionContext, command: ShowCommand, sink: ResultSink): Steps {
  return sendListing(listingFor(command, context), 'filter' in command ? command.filter : undefined, context, sink);
}
