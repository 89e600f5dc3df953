import fs from 'node:fs';
import { basename } from 'node:path';
import { CorruptionError } from '../common/errors';
import { read32 } from '../format/bytes';
import { pageNoOf } from '../format/fil-page';
import { PAGE_DATA } from '../format/index-page';
import { isTreePage } from '../format/newer-pages';
import { descriptorAddress, isFreeInExtent, type SpaceGeometry, spaceGeometry, XDES } from '../format/space-pages';
import { packingOf } from '../format/zip/page-compression';
import { type FileSource, joinedSource, openFileSource, readRange } from './file-source';
import { type ExaminedPage, examinePage } from './page-encoding';
import { detectTraits, type TablespaceTraits } from './tablespace-traits';

/** A tablespace of any MySQL or MariaDB version, read with no server and never written. Keeps no pages in memory. */
export class TablespaceFile {
  readonly traits: TablespaceTraits;
  readonly geometry: SpaceGeometry;
  private descriptors: { pageNo: number; bytes: Buffer | null } | undefined;

  /** Throws `UnreadableFileError`. The files that continue an `ibdata1` are read with it. */
  static open(path: string): TablespaceFile {
    const parts = [openFileSource(path)];
    try {
      const nextPart = (): string => path.replace(/1$/, String(parts.length + 1));
      while (basename(path) === 'ibdata1' && fs.existsSync(nextPart())) parts.push(openFileSource(nextPart()));
      return new TablespaceFile(parts.length > 1 ? joinedSource(parts) : parts[0], basename(path));
    } catch (error) {
      for (const part of parts) part.close();
      throw error;
    }
  }

  /** Opens a file for the length of a call. */
  static using<T>(path: string, read: (file: TablespaceFile) => T): T {
    const file = TablespaceFile.open(path);
    try {
      return read(file);
    } finally {
      file.close();
    }
  }

  constructor(
    private readonly source: FileSource,
    readonly name: string,
  ) {
    this.traits = detectTraits(source, name);
    this.geometry = spaceGeometry(this.traits.pageSize, this.traits.physicalPageSize);
  }

  /** Whole pages. */
  get pageCount(): number {
    return Math.floor(this.source.size() / this.traits.physicalPageSize);
  }

  get truncated(): boolean {
    return this.pageCount < this.traits.declaredPageCount;
  }

  /** The first bytes of a page as it lies in the file; fewer past the file's end. */
  head(pageNo: number, length: number): Buffer {
    return readRange(this.source, pageNo * this.traits.physicalPageSize, length);
  }

  storedPage(pageNo: number): Buffer {
    return this.head(pageNo, this.traits.physicalPageSize);
  }

  /** Never throws for what the page holds. */
  examine(pageNo: number): ExaminedPage {
    const page = examinePage(this.storedPage(pageNo), this.traits);
    if (page.checksum !== null && pageNoOf(page.bytes) !== pageNo) {
      page.problem ??= `it is a copy of page ${pageNoOf(page.bytes)}`;
    }
    return page;
  }

  /** The verified, uncompressed page, or a `CorruptionError`. */
  page(pageNo: number): Buffer {
    const { bytes, problem } = this.examine(pageNo);
    if (problem) throw new CorruptionError(`page ${pageNo}: ${problem}`);
    return bytes;
  }

  isTreePage(page: Buffer): boolean {
    return isTreePage(page, this.traits.hasSdi);
  }

  /** The headers of a page that says it is an index page, unverified but cheap; null for any other. */
  indexHead(pageNo: number): Buffer | null {
    let head = this.head(pageNo, PAGE_DATA);
    if (packingOf(head, this.traits.fullCrc32Algorithm)) head = this.examine(pageNo).bytes;
    return head.length >= PAGE_DATA && this.isTreePage(head) && pageNoOf(head) === pageNo ? head : null;
  }

  /** By its extent's descriptor. A freed page keeps its content. Undefined if the descriptor is lost. */
  isFree(pageNo: number): boolean | undefined {
    const descriptor = descriptorAddress(this.geometry, pageNo);
    if (this.descriptors?.pageNo !== descriptor.pageNo) {
      const { bytes, problem, checksum } = this.examine(descriptor.pageNo);
      this.descriptors = { pageNo: descriptor.pageNo, bytes: problem === null && checksum !== null ? bytes : null };
    }
    const { bytes } = this.descriptors;
    if (!bytes) return undefined;
    const neverUsed = read32(bytes, descriptor.offset + XDES.state) === 0;
    return neverUsed || isFreeInExtent(bytes, descriptor.offset, pageNo % this.geometry.extentPages);
  }

  close(): void {
    this.source.close();
  }
}
