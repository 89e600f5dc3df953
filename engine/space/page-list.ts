import type { Frame } from '../buffer/frame';
import type { Tablespace } from '../files/tablespace';
import { NO_PAGE } from '../format/fil-page';
import { ADDRESS, type FileAddress, LIST_BASE, LIST_NODE, listLength, readAddress } from '../format/file-list';
import type { MiniTransaction } from '../mtr/mini-transaction';

/** A doubly linked list in a tablespace, changed within one mini-transaction. */
export class PageList {
  constructor(
    private readonly mtr: MiniTransaction,
    private readonly frame: Frame,
    private readonly base: number,
  ) {}

  get length(): number {
    return listLength(this.frame.bytes, this.base);
  }

  get first(): FileAddress | null {
    return readAddress(this.frame.bytes, this.base + LIST_BASE.first);
  }

  get last(): FileAddress | null {
    return readAddress(this.frame.bytes, this.base + LIST_BASE.last);
  }

  private get space(): Tablespace {
    return this.frame.space;
  }

  init(): void {
    this.mtr.write32(this.frame, this.base + LIST_BASE.length, 0);
    this.join(null, null);
  }

  addFirst(node: FileAddress): void {
    this.insert(null, node, this.first);
  }

  addLast(node: FileAddress): void {
    this.insert(this.last, node, null);
  }

  remove(node: FileAddress): void {
    const { bytes } = this.mtr.page(this.space, node.pageNo);
    this.join(readAddress(bytes, node.offset + LIST_NODE.previous), readAddress(bytes, node.offset + LIST_NODE.next));
    this.mtr.write32(this.frame, this.base + LIST_BASE.length, this.length - 1);
  }

  /** Lets go of all nodes but the first, without touching them. */
  keepFirst(): void {
    this.join(this.first, null);
    this.mtr.write32(this.frame, this.base + LIST_BASE.length, 1);
  }

  private insert(previous: FileAddress | null, node: FileAddress, next: FileAddress | null): void {
    this.join(previous, node);
    this.join(node, next);
    this.mtr.write32(this.frame, this.base + LIST_BASE.length, this.length + 1);
  }

  /** Makes two nodes neighbours; null stands for an end of the list. */
  private join(left: FileAddress | null, right: FileAddress | null): void {
    if (left) this.point(this.mtr.page(this.space, left.pageNo), left.offset + LIST_NODE.next, right);
    else this.point(this.frame, this.base + LIST_BASE.first, right);
    if (right) this.point(this.mtr.page(this.space, right.pageNo), right.offset + LIST_NODE.previous, left);
    else this.point(this.frame, this.base + LIST_BASE.last, left);
  }

  private point(frame: Frame, at: number, target: FileAddress | null): void {
    this.mtr.write32(frame, at + ADDRESS.pageNo, target?.pageNo ?? NO_PAGE);
    this.mtr.write16(frame, at + ADDRESS.offset, target?.offset ?? 0);
  }
}
