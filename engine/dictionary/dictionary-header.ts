import { read32, read64 } from '../format/bytes';
import { DICTIONARY_HEADER, SystemPage } from '../format/system-pages';
import type { PageStore } from '../mtr/page-store';
import { StoredCounter } from './stored-counter';
import { systemTableDefinitions, type SystemTableName } from './system-tables';
import { Table } from './table';

/** Page 7 of the system tablespace: the four basic tables, and the ids that are never given twice. */
export class DictionaryHeader {
  readonly tables: Record<SystemTableName, Table>;
  readonly rowIds: StoredCounter;

  constructor(private readonly pages: PageStore) {
    const { system } = pages.spaces;
    const header = pages.pool.get(system, SystemPage.DICTIONARY_HEADER).bytes;
    const definitions = Object.entries(systemTableDefinitions((field) => read32(header, field)));
    const tables = definitions.map(([name, definition]) => [name, new Table(definition, system)]);
    this.tables = Object.fromEntries(tables) as Record<SystemTableName, Table>;
    this.rowIds = new StoredCounter(pages, SystemPage.DICTIONARY_HEADER, DICTIONARY_HEADER.maxRowId, 1);
  }

  newTableId(): number {
    return this.advance(DICTIONARY_HEADER.maxTableId);
  }

  newIndexId(): number {
    return this.advance(DICTIONARY_HEADER.maxIndexId);
  }

  /** Also above every tablespace that is open, since the temporary one has an id but no record. */
  newSpaceId(): number {
    const { pages } = this;
    return pages.run((mtr) => {
      const header = mtr.page(pages.spaces.system, SystemPage.DICTIONARY_HEADER);
      let id = read32(header.bytes, DICTIONARY_HEADER.maxSpaceId) + 1;
      while (pages.spaces.get(id)) id++;
      mtr.write32(header, DICTIONARY_HEADER.maxSpaceId, id);
      return id;
    });
  }

  private advance(field: number): number {
    return this.pages.run((mtr) => {
      const header = mtr.page(this.pages.spaces.system, SystemPage.DICTIONARY_HEADER);
      const id = read64(header.bytes, field) + 1;
      mtr.write64(header, field, id);
      return id;
    });
  }
}
