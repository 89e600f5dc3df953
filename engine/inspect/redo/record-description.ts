// A redo record in the terms of its table. Names come from the page as it is now, which may since have been reused.
import { TWO_32, write16 } from '../../format/bytes';
import { NO_PAGE } from '../../format/fil-page';
import type { LoggedInsert, LoggedStamp, LogNote, PageChange, RedoRecord } from '../../format/redo-record';
import { UndoKind } from '../../format/undo-pages';
import { indexOfPage } from '../index-of-page';
import { hexText, type IndexInfo, rollPointerText, valueText } from '../index-info';
import { holdsRecords, type PageKind, pageKindOf } from '../page-kind';
import { type Link, pageLink, type Part, undoLink } from '../parts/part';
import { hasPage, type Source } from '../source';
import { type UndoRecordView, viewUndoRecord } from '../undo-records';
import { writtenField } from './written-field';

export type RedoField = Pick<Part, 'name' | 'label' | 'value' | 'link'>;

export interface RecordDescription {
  /** Of the page that it changes; null if it changes none, or the page is gone. */
  kind: PageKind | null;
  table: string | null;
  /** The gist of the fields, in one line. */
  summary: string;
  fields: RedoField[];
}

interface Target {
  kind: PageKind | null;
  index: IndexInfo | null;
  table: string | null;
}

const term = (name: string, value: number | string | bigint, link?: Link): RedoField => ({
  name,
  value: String(value),
  link,
});

const told = (summary: string, ...fields: RedoField[]): Pick<RecordDescription, 'summary' | 'fields'> => ({
  summary,
  fields,
});

function stampFields(stamp: LoggedStamp | null): RedoField[] {
  if (!stamp) return [];
  const { trxId, rollPointer } = stamp;
  return [term('DB_TRX_ID', trxId), term('DB_ROLL_PTR', rollPointerText(rollPointer), undoLink(rollPointer))];
}

function insertFields({ header, tail }: LoggedInsert): RedoField[] {
  return [...(header ? [term('redoShared', header.sharedLength)] : []), term('redoBytes', hexText(tail))];
}

function describeNote(note: LogNote): ReturnType<typeof told> {
  if ('lsn' in note) return told(String(note.lsn), term('redoLsn', note.lsn, { to: 'lsn', lsn: note.lsn }));
  if ('indexId' in note) return told(String(note.indexId), term('PAGE_INDEX_ID', note.indexId));
  if (!('path' in note)) return told('');
  const text = 'newPath' in note ? `${note.path} → ${note.newPath}` : note.path;
  return told(text, term('redoPath', text));
}

/** Remembers what it learns of pages, so make one for each request. */
export class RecordDescriber {
  private readonly targets = new Map<number, Target>();

  constructor(private readonly source: Source) {}

  tableOf(record: RedoRecord): string | null {
    if (!record.changesPage) return null;
    const { body } = record;
    return body.kind === 'append-undo' ? this.undoRecord(body.bytes).table : this.target(record).table;
  }

  describe(record: RedoRecord): RecordDescription {
    if (!record.changesPage) return { kind: null, table: null, ...describeNote(record.body) };
    const target = this.target(record);
    return { kind: target.kind, table: this.tableOf(record), ...this.describeChange(record, record.body, target) };
  }

  private target({ spaceId, pageNo }: RedoRecord): Target {
    const key = spaceId * TWO_32 + pageNo;
    let target = this.targets.get(key);
    if (!target) {
      const space = this.source.space(spaceId);
      const head = space && hasPage(space, pageNo) ? Buffer.from(space.head(pageNo)) : null;
      const index = head && holdsRecords(head) ? indexOfPage(this.source, spaceId, head) : null;
      const owner = index ?? (space?.info.role === 'table' ? this.source.indexes(spaceId).at(0) : null);
      this.targets.set(key, (target = { kind: head && pageKindOf(head), index, table: owner?.table ?? null }));
    }
    return target;
  }

  /** The log leaves out the two links that the record has on its page. */
  private undoRecord(body: Buffer): UndoRecordView {
    const linked = Buffer.concat([Buffer.alloc(2), body, Buffer.alloc(2)]);
    write16(linked, 0, linked.length);
    return viewUndoRecord(this.source, linked, 0, 0);
  }

  private describeChange(record: RedoRecord, change: PageChange, { kind, index }: Target): ReturnType<typeof told> {
    const { spaceId, pageNo } = record;
    const at = (name: string, offset: number): RedoField => term(name, offset, pageLink(spaceId, pageNo, offset));
    const write = (offset: number, value: string, written: RedoField): ReturnType<typeof told> => {
      const space = this.source.space(spaceId);
      const field = kind && space ? writtenField(space, pageNo, kind, offset) : undefined;
      const naming = field ? [term('redoField', field)] : [];
      return told(`${field ?? `@${offset}`} ← ${value}`, at('redoOffset', offset), ...naming, written);
    };
    switch (change.kind) {
      case 'write-number': {
        const number = (BigInt(change.high) << 32n) | BigInt(change.value);
        const text = change.size === 4 && change.value === NO_PAGE ? 'FIL_NULL' : String(number);
        return write(change.offset, text, term('redoValue', text));
      }
      case 'write-bytes':
      case 'zip-write':
        return write(change.offset, `${change.bytes.length} B`, term('redoBytes', hexText(change.bytes)));
      case 'insert':
        return told(
          `@${change.previous} + ${change.delta.tail.length} B`,
          at('redoAfter', change.previous),
          ...insertFields(change.delta),
        );
      case 'copy-records':
        return told(`× ${change.deltas.length}`, term('redoCount', change.deltas.length));
      case 'delete':
      case 'delete-from':
      case 'delete-before':
      case 'mark-min-record':
        return told(`@${change.record}`, at('redoRecord', change.record));
      case 'delete-mark': {
        const mark = term('redoMark', Number(change.marked));
        return told(
          `@${change.record} ← ${mark.value}`,
          at('redoRecord', change.record),
          mark,
          ...stampFields(change.stamp),
        );
      }
      case 'update': {
        const values = change.changes.map(({ position, value }) => ({
          name: 'column',
          label: index?.fields[position]?.name ?? `#${position}`,
          value: valueText(index?.fields[position], value),
        }));
        const summary = values.map(({ label, value }) => `${label} ← ${value}`).join(', ');
        return told(
          `@${change.record} ${summary}`,
          at('redoRecord', change.record),
          ...values,
          ...stampFields(change.stamp),
        );
      }
      case 'append-undo': {
        const { type, undoNo, key, changed } = this.undoRecord(change.bytes);
        const old = changed.map(({ name, text }) => ({ name: 'column', label: name, value: text }));
        const fields = [term('undoType', type), term('undoNo', undoNo), term('undoKey', key), ...old];
        return told(`${type.replace('TRX_UNDO_', '')} ${key}`, ...fields);
      }
      case 'init-undo-page': {
        const name = change.undoKind === UndoKind.INSERT ? 'INSERT' : 'UPDATE';
        return told(name, term('TRX_UNDO_PAGE_TYPE', name));
      }
      case 'create-undo-header':
      case 'reuse-undo-header':
        return told(`trx ${change.trxId}`, term('TRX_UNDO_TRX_ID', change.trxId));
      case 'zip-image':
        return told(`${change.head.length + change.tail.length} B`, term('redoBytes', hexText(change.head)));
      default:
        return told('');
    }
  }
}
