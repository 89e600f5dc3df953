/** Of so many lengths, the last view is kept. */
const KEPT_VIEWS = 32;

/**
 * Bytes that each use writes over. Making a view of them costs more than copying a row does, and a whole view copies
 * fastest, so the views are kept.
 */
export class Scratch {
  private readonly views: Buffer[];

  constructor(readonly bytes: Buffer) {
    this.views = new Array<Buffer>(KEPT_VIEWS).fill(bytes);
  }

  first(length: number): Buffer {
    const view = this.views[length % KEPT_VIEWS];
    return view.length === length ? view : (this.views[length % KEPT_VIEWS] = this.bytes.subarray(0, length));
  }
}
