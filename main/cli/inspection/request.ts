import type { IndexInfo } from '../../../engine/inspect/index-info';
import { requireIndex, type Source, type Space } from '../../../engine/inspect/source';
import type { InspectFlags } from '../inspect';
import { wholeNumber } from '../options';

export interface Request {
  source: Source;
  what: string | undefined;
  flags: InspectFlags;
}

/** The tablespace that the flags name, or the only one. */
export function chosenSpace({ source, flags }: Request): Space {
  const spaces = source.spaces();
  const wanted =
    flags.space ?? (flags.table && spaces.length > 1 ? String(requireIndex(source, flags.table).space) : undefined);
  const matching = spaces.filter(
    ({ info }) => wanted === undefined || wanted === info.name || wanted === String(info.id),
  );
  if (matching.length === 1) return matching[0];
  const names = spaces.slice(0, 10).map(({ info }) => info.name);
  const which = wanted === undefined ? 'Name a tablespace with --space or --table' : `There is no tablespace ${wanted}`;
  throw new Error(
    spaces.length === 0
      ? 'There is no tablespace here'
      : `${which}: ${names.join(', ')}${spaces.length > 10 ? ', …' : ''}`,
  );
}

export function chosenIndex(request: Request): IndexInfo {
  const { source, flags } = request;
  if (flags.table) return requireIndex(source, flags.table, flags.index);
  const { id } = chosenSpace(request).info;
  const tables = [...new Set(source.indexes(id).map(({ table }) => table))];
  if (tables.length === 1) return requireIndex(source, tables[0], flags.index);
  throw new Error((tables.length === 0 && source.definitionProblem(id)) || 'Name a table with --table');
}

export function requiredNumber({ what }: Request, name: string): number {
  if (what === undefined) throw new Error(`Give ${name} after the view's name`);
  return wholeNumber(what);
}
