import type { RowFormatName } from '../../engine/reader/row-writers';

/** The format that was asked for, or else the one that the output file's extension names, or else SQL. */
export function formatOf({ format, output = '' }: { format?: RowFormatName; output?: string }): RowFormatName {
  return format ?? (/\.(csv|jsonl)$/i.exec(output)?.[1].toLowerCase() as RowFormatName | undefined) ?? 'sql';
}

/** `-o` replaces its file, and a slip must not cost the only copy of a table. */
export function refuseDatabaseFile(output: string | undefined): void {
  if (output !== undefined && /(\.(ibd|frm)|(^|[\\/])(ibdata|ib_logfile|undo_?)\d+)$/i.test(output))
    throw new Error(`${output} is named like a file of a database. Give -o another name.`);
}
