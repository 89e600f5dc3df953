// General tablespaces.
import { generalSpaceFlags } from '../../catalog/placement';
import type { SchemaDraft } from '../../catalog/schema-draft';
import type { StoredSpace } from '../../catalog/stored-objects';
import type { Steps } from '../../common/steps';
import { PAGE_SIZE } from '../../format/fil-page';
import type { SessionContext } from '../session/session-context';
import type { DdlCommand } from '../syntax/ddl-ast';
import * as errors from './errors';
import { checkName } from './rules';
import { BLOCK_SIZES, checkEngine } from './storage-options';

/** No directory and no name that a file system treats specially: a client cannot have a file made anywhere else. */
const FILE_NAME = /^(?:\.\/)?((?!(?:con|prn|aux|nul|com\d|lpt\d)\.)[\p{L}\p{N}_][\p{L}\p{N}_.-]{0,59}\.ibd)$/iu;

function named(draft: SchemaDraft, name: string): StoredSpace | undefined {
  checkName(name, errors.wrongTablespaceName);
  if (name.includes('/') || name.startsWith('innodb_')) throw errors.wrongTablespaceName(name);
  return draft.spaces.values().find((space) => space.name === name);
}

export function* createTablespace(
  context: SessionContext,
  { name, file, engine, blockSize = PAGE_SIZE }: DdlCommand & { kind: 'create-tablespace' },
): Steps {
  if (engine) checkEngine(context, engine, name);
  yield* context.lockTablesExclusively([]);
  yield* context.catalog.change((draft) => {
    if (named(draft, name)) throw errors.tablespaceNameTaken(name);
    const path = FILE_NAME.exec(file)?.[1];
    if (!path?.endsWith('.ibd')) throw errors.wrongFileName(file);
    if (!BLOCK_SIZES.includes(blockSize))
      throw errors.illegalOption(`InnoDB does not support FILE_BLOCK_SIZE=${blockSize}`);
    if (context.catalog.files.disk.exists(path)) throw errors.cannotCreateTablespace(name, `the file '${path}' exists`);
    const id = draft.nextId('space');
    draft.spaces.set(id, { id, name, path, flags: generalSpaceFlags(blockSize) });
  });
}

export function* dropTablespace(context: SessionContext, name: string): Steps {
  yield* context.lockTablesExclusively([]);
  yield* context.catalog.change((draft) => {
    const space = named(draft, name);
    if (!space) throw errors.cannotDropTablespace(name, 'there is none of that name');
    const tenant = draft.tables.values().find(({ spaceId }) => spaceId === space.id);
    if (tenant) throw errors.cannotDropTablespace(name, `it holds the table ${tenant.name}`);
    if (!context.storage.pages.spaces.get(space.id) && !FILE_NAME.test(space.path))
      throw errors.cannotDropTablespace(name, 'its file lies outside the data directory');
    draft.spaces.set(space.id, undefined);
  });
}
