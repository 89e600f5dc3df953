import type { Frame } from '../buffer/frame';
import { invariant } from '../common/errors';
import type { Tablespace } from '../files/tablespace';
import { ByteWriter } from '../format/byte-stream';
import { copyBytes, write16, write32, write64 } from '../format/bytes';
import { FIL } from '../format/fil-page';
import { Mlog, SINGLE_RECORD } from '../format/redo-types';
import type { PackedPage } from '../format/zip/packed-page';
import type { PageStore } from './page-store';

/** Watches mini-transactions, for a statement's trace. */
export interface MtrTracer {
  /** A mini-transaction takes a page, which it has not changed yet. */
  holding(mtr: MiniTransaction, frame: Frame): void;
  /** The records are in the log buffer. The arguments are valid only during the call. */
  committed(mtr: MiniTransaction, changed: readonly Frame[], records: Buffer, startLsn: number, endLsn: number): void;
}

/** Takes the records that nobody reads: those of the temporary tablespace, and of pages that are logged whole. */
const unlogged = new ByteWriter();

/**
 * Page changes that survive a crash together or not at all. Its pages stay pinned until it commits, so none is
 * written with a change that the log lacks. It never suspends, and the object is reused after `commit`.
 */
export class MiniTransaction {
  private readonly records = new ByteWriter();
  private recordCount = 0;
  private readonly held: Frame[] = [];
  private readonly changed: Frame[] = [];

  constructor(readonly store: PageStore) {}

  get hasChanges(): boolean {
    return this.changed.length > 0;
  }

  page(space: Tablespace, pageNo: number): Frame {
    return this.hold(this.store.pool.get(space, pageNo));
  }

  /** A frame must be held before it is changed. */
  hold(frame: Frame): Frame {
    if (frame.holder === this) return frame;
    frame.holder = this;
    frame.pins++;
    frame.holds++;
    this.held.push(frame);
    this.store.tracer?.holding(this, frame);
    return frame;
  }

  newPage(space: Tablespace, pageNo: number): Frame {
    const frame = this.hold(this.store.pool.create(space, pageNo));
    write32(frame.bytes, FIL.pageNo, pageNo);
    write32(frame.bytes, FIL.spaceId, space.id);
    this.record(Mlog.INIT_FILE_PAGE2, frame);
    return frame;
  }

  /** Marks a page as changed, with no record. Whoever does so must flush it before anything durable refers to it. */
  change(frame: Frame): void {
    if (frame.changer === this) return;
    this.hold(frame).changer = this;
    this.changed.push(frame);
  }

  /** Starts a record about a page, and returns where to write its body. */
  record(type: number, frame: Frame): ByteWriter {
    this.change(frame);
    if (frame.space.temporary || frame.packed) {
      unlogged.length = 0;
      return unlogged;
    }
    return this.startRecord(type, frame);
  }

  write8(frame: Frame, offset: number, value: number): void {
    this.record(Mlog['1BYTE'], frame).u16(offset).compressed(value);
    frame.bytes[offset] = value;
  }

  write16(frame: Frame, offset: number, value: number): void {
    this.record(Mlog['2BYTES'], frame).u16(offset).compressed(value);
    write16(frame.bytes, offset, value);
  }

  write32(frame: Frame, offset: number, value: number): void {
    this.record(Mlog['4BYTES'], frame).u16(offset).compressed(value);
    write32(frame.bytes, offset, value);
  }

  write64(frame: Frame, offset: number, value: number): void {
    this.record(Mlog['8BYTES'], frame).u16(offset).u64Compressed(value);
    write64(frame.bytes, offset, value);
  }

  writeBytes(frame: Frame, offset: number, bytes: Uint8Array): void {
    copyBytes(bytes, 0, bytes.length, this.hold(frame).bytes, offset);
    this.logBytes(frame, offset, bytes.length);
  }

  /** Logs bytes that are already in the page. */
  logBytes(frame: Frame, offset: number, length: number): void {
    invariant(frame.pageNo !== 0 || frame.space.role !== 'user', 'no string on page 0, where mysqld expects a key');
    this.record(Mlog.WRITE_STRING, frame)
      .u16(offset)
      .u16(length)
      .bytes(frame.bytes, offset, offset + length);
  }

  /** Returns the LSN at its end. */
  commit(): number {
    if (this.changed.length > 0) this.publish();
    const { lsn } = this.store.log;
    this.release();
    this.store.ended(this);
    return lsn;
  }

  /** Lets go of its pages. */
  release(): void {
    for (let frame; (frame = this.held.pop());) {
      frame.pins--;
      frame.holds--;
      if (frame.holder === this) frame.holder = null;
    }
  }

  private startRecord(type: number, frame: Frame): ByteWriter {
    this.recordCount++;
    return this.records.u8(type).compressed(frame.space.id).compressed(frame.pageNo);
  }

  /** A compressed page is logged as it came out, so that recovery never depends on what one zlib or another makes. */
  private logWhole(frame: Frame, packed: PackedPage): void {
    const { bytes, logEnd, trailerStart } = packed.image();
    this.startRecord(Mlog.ZIP_PAGE_COMPRESS, frame)
      .u16(logEnd - FIL.type)
      .u16(bytes.length - trailerStart)
      .bytes(bytes, FIL.previous, FIL.lsn)
      .bytes(bytes, FIL.type, logEnd)
      .bytes(bytes, trailerStart, bytes.length);
  }

  private publish(): void {
    const { log, pool, fileRecords, tracer } = this.store;
    const { records, changed } = this;
    for (const frame of changed) if (frame.packed && !frame.space.temporary) this.logWhole(frame, frame.packed);
    for (const { space } of changed) if (space.lastChangeLsn === 0 && space.role === 'user') fileRecords.name(space);
    if (this.recordCount === 1) records.buffer[0] |= SINGLE_RECORD;
    else if (this.recordCount > 1) records.u8(Mlog.MULTI_REC_END);
    const startLsn = log.lsn;
    const endLsn = this.recordCount > 0 ? log.append(records.written) : startLsn;
    for (const frame of changed) {
      write64(frame.bytes, FIL.lsn, endLsn);
      pool.flushList.noteChange(frame, startLsn, endLsn);
      frame.space.lastChangeLsn = endLsn;
      frame.changer = null;
    }
    this.store.changeCount++;
    tracer?.committed(this, changed, records.written, startLsn, endLsn);
    while (changed.pop());
    records.length = this.recordCount = 0;
  }
}
