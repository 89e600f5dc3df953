import { Argument, type Command } from 'commander';
import { wholeNumber } from './options';

export interface InspectFlags {
  json?: boolean;
  space?: string;
  table?: string;
  index?: string;
  ddl?: string;
  offset?: number;
  hex?: boolean;
  stored?: boolean;
  page?: number;
  type?: string;
  limit: number;
}

const VIEWS = {
  files: 'the tablespaces and their indexes (the default for a directory)',
  space: 'a tablespace: its header, segments and where its bytes go (the default for a file)',
  map: 'runs of pages, by type and segment',
  extents: 'each extent, with its state and bitmap',
  page: 'N: every field of a page; with --offset, of the record there too',
  records: 'N: the records of an index page, column by column',
  tree: '[KEY]: the B+tree, and the path that a search takes',
  redo: '[LSN]: headers, checkpoints, and the records up to an LSN or the end',
  undo: '[RSEG[:PAGE[:OFFSET]]]: the rollback segments, one of them, or the log at a roll pointer',
  versions: "KEY: a row's version chain",
};

export type ViewName = keyof typeof VIEWS;

const HELP = `
Views:
${Object.entries(VIEWS)
  .map(([name, description]) => `  ${name.padEnd(10)}${description}`)
  .join('\n')}

Examples:
  innoscope inspect ./data
  innoscope inspect ./data/shop/orders.ibd page 3 --offset 128 --hex
  innoscope inspect ./data tree 42 --table orders
  innoscope inspect ./data redo --table shop.orders --limit 20 --json

Exit status: 0, or 1 if there is no such file, page or row. The check command looks for damage.`;

export function registerInspect(program: Command): void {
  program
    .command('inspect')
    .description('show what the explorers show, from files that are only read')
    .argument('<path>', 'a data directory, a tablespace file of any version, or a redo log file')
    .addArgument(new Argument('[view]', 'what to show').choices(Object.keys(VIEWS)))
    .argument('[what]', 'a page number, key, LSN or roll pointer, as the view takes')
    .option('--space <file|id>', 'the tablespace, in a directory')
    .option('--table <name>', 'the table, as table or database.table; it also picks the tablespace')
    .option('--index <name>', 'an index other than the clustered one')
    .option('--ddl <file>', "the table's CREATE TABLE statement or .frm file, if none lies with it")
    .option('--offset <n>', 'page: decode the record, inode or descriptor that holds this byte', wholeNumber)
    .option('--hex', 'page: add its bytes')
    .option('--stored', 'page: as it lies in the file, if that is compressed')
    .option('--page <n>', 'redo: only the records of this page; tree: the way down to it', wholeNumber)
    .option('--type <name>', 'redo: only the records of this type, such as MLOG_COMP_REC_INSERT')
    .option('--limit <n>', 'redo: about so many records', wholeNumber, 30)
    .option('--json', 'one JSON document in place of tables')
    .addHelpText('after', HELP)
    .action(async (path: string, view: ViewName | undefined, what: string | undefined, flags: InspectFlags) =>
      (await import('./inspection/run-inspect')).runInspect(path, view, what, flags),
    );
}
