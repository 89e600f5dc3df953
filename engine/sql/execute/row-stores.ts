// Rows that a statement keeps. Each store fills `tmp_table_size` of memory, and puts the rest in the temporary tablespace.
import type { SpillFile } from '../../space/spill-file';
import type { Key } from '../../values/compare';
import { deserializeValues, serializeValues } from '../../values/serialize';
import type { Value } from '../../values/value';
import type { Execution, Resource } from './execution';
import { ArrayReader, heapBytes, type RowReader, SpilledRun } from './spilled-rows';

/** Accounts for memory and owns the spill file. It is empty again after `release`. */
export abstract class SpillingStore implements Resource {
  protected bytes = 0;
  private spillFile: SpillFile | undefined;
  private held = false;

  constructor(protected readonly execution: Execution) {}

  /** Forgets all rows. */
  reset(): void {
    this.spillFile?.free();
    this.spillFile = undefined;
    this.bytes = 0;
  }

  release(): void {
    this.held = false;
    this.reset();
  }

  get full(): boolean {
    return this.bytes >= this.execution.context.variables.tmpTableSize;
  }

  protected get file(): SpillFile {
    return (this.spillFile ??= this.execution.context.storage.createSpillFile());
  }

  protected account(bytes: number): void {
    this.bytes += bytes;
    if (this.held) return;
    this.held = true;
    this.execution.hold(this);
  }
}

/** Rows in the order of their arrival. */
export class RowList extends SpillingStore {
  private rows: Value[][] = [];
  private spilled: SpilledRun | undefined;

  add(values: Value[]): void {
    if (this.full) (this.spilled ??= new SpilledRun(this.file)).add(values);
    else {
      this.account(heapBytes(values));
      this.rows.push(values);
    }
  }

  reader(): RowReader {
    return new ArrayReader(this.rows, this.spilled?.reader());
  }

  override reset(): void {
    super.reset();
    this.rows = [];
    this.spilled = undefined;
  }
}

const NO_VALUES: Value[] = [];
const NO_ROWS: Value[][] = [];
const KEY_OVERHEAD = 64;

const keyBytes = (key: Key | null): number => KEY_OVERHEAD + (typeof key === 'string' ? 2 * key.length : 0);

export class KeySet extends SpillingStore {
  private keys = new Set<Key | null>();
  private spilled: SpilledHash | undefined;

  has(key: Key | null): boolean {
    return this.keys.has(key) || this.spilled?.reader(key).read() !== undefined;
  }

  /** False if the key was there already. */
  add(key: Key | null): boolean {
    if (this.full || this.spilled) {
      if (this.has(key)) return false;
      (this.spilled ??= new SpilledHash(this.file, this.bytes)).add(key, NO_VALUES);
      return true;
    }
    const { size } = this.keys;
    if (this.keys.add(key).size === size) return false;
    this.account(keyBytes(key));
    return true;
  }

  override reset(): void {
    super.reset();
    if (this.keys.size > 0) this.keys = new Set();
    this.spilled = undefined;
  }
}

export class KeyedRows extends SpillingStore {
  private rows = new Map<Key | null, Value[][]>();
  private spilled: SpilledHash | undefined;

  add(key: Key | null, values: Value[]): void {
    if (this.full) return (this.spilled ??= new SpilledHash(this.file, this.bytes)).add(key, values);
    const bucket = this.rows.get(key);
    this.account(heapBytes(values) + (bucket ? 0 : 2 * keyBytes(key)));
    if (bucket) bucket.push(values);
    else this.rows.set(key, [values]);
  }

  reader(key: Key | null): RowReader {
    return new ArrayReader(this.rows.get(key) ?? NO_ROWS, this.spilled?.reader(key));
  }

  override reset(): void {
    super.reset();
    this.rows = new Map();
    this.spilled = undefined;
  }
}

const FEWEST_BUCKETS = 1 << 16;
const MOST_BUCKETS = 1 << 21;
const BUCKET_BYTES = 8;
const ALIGNMENT = 8;
/** An entry starts with its bucket's previous entry, its hash and its length, four bytes each. */
const ENTRY_HEADER = 12;
/** Most entries are short enough to come with their header. */
const FIRST_READ = 256;
const PENDING_BYTES = 64 * 1024;

/** A hash table whose chains lie in a spill file, newest first. Its memory is fixed: two words for each bucket. */
class SpilledHash {
  /** An entry's offset in units of `ALIGNMENT`, plus one; 0 for none. */
  private readonly heads: Uint32Array;
  /** Two bits for each key of the bucket, so that most searches for an absent key read nothing. */
  private readonly filters: Uint32Array;
  private pending = Buffer.allocUnsafe(PENDING_BYTES);
  private pendingLength = 0;
  private readonly head = Buffer.allocUnsafe(FIRST_READ);

  constructor(
    private readonly file: SpillFile,
    memory: number,
  ) {
    const buckets = Math.min(Math.max(2 ** Math.floor(Math.log2(memory / BUCKET_BYTES)), FEWEST_BUCKETS), MOST_BUCKETS);
    this.heads = new Uint32Array(buckets);
    this.filters = new Uint32Array(buckets);
  }

  add(key: Key | null, values: readonly Value[]): void {
    const text = keyText(key);
    const hash = hashOf(text);
    const body = serializeValues([Buffer.from(text, 'utf16le'), ...values]);
    const length = Math.ceil((ENTRY_HEADER + body.length) / ALIGNMENT) * ALIGNMENT;
    if (this.pendingLength + length > this.pending.length) {
      this.file.append(this.pending.subarray(0, this.pendingLength));
      this.pending = Buffer.allocUnsafe(Math.max(PENDING_BYTES, length));
      this.pendingLength = 0;
    }
    const { pending, pendingLength: at } = this;
    const bucket = hash % this.heads.length;
    pending.writeUInt32LE(this.heads[bucket], at);
    pending.writeUInt32LE(hash, at + 4);
    pending.writeUInt32LE(body.length, at + 8);
    pending.set(body, at + ENTRY_HEADER);
    this.heads[bucket] = (this.file.size + at) / ALIGNMENT + 1;
    this.filters[bucket] |= filterBits(hash);
    this.pendingLength += length;
  }

  reader(key: Key | null): RowReader {
    const text = keyText(key);
    const hash = hashOf(text);
    const bucket = hash % this.heads.length;
    let link = (~this.filters[bucket] & filterBits(hash)) === 0 ? this.heads[bucket] : 0;
    const read = (): Value[] | undefined => {
      while (link !== 0) {
        const offset = (link - 1) * ALIGNMENT;
        const head = this.bytesAt(offset, FIRST_READ, this.head);
        link = head.readUInt32LE(0);
        if (head.readUInt32LE(4) !== hash) continue;
        const end = ENTRY_HEADER + head.readUInt32LE(8);
        const [stored, ...values] = deserializeValues(
          end > FIRST_READ ? this.bytesAt(offset, end) : head,
          ENTRY_HEADER,
          end,
        );
        if ((stored as Buffer).toString('utf16le') === text) return values;
      }
      return undefined;
    };
    return { read };
  }

  private bytesAt(offset: number, length: number, into?: Buffer): Buffer {
    const start = offset - this.file.size;
    return start < 0
      ? this.file.read(offset, Math.min(length, -start), into)
      : this.pending.subarray(start, start + length);
  }
}

const keyText = (key: Key | null): string => (typeof key === 'string' ? `'${key}` : String(key));
const filterBits = (hash: number): number => (1 << (hash >>> 27)) | (1 << (hash >>> 22));

/** FNV-1a, with a last mixing step because the low bits choose the bucket. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >>> 0;
}
