// Rows that a statement keeps. Each store fills its share of memory, and puts the rest in the temporary tablespace.
import type { SpillFile } from '../../space/spill-file';
import type { Key } from '../../values/compare';
import type { Value } from '../../values/value';
import type { Execution, Resource } from './execution';
import { IntegerSet, isInt32 } from './integer-set';
import { SpilledHash } from './spilled-hash';
import { ArrayReader, heapBytes, type RowReader, SpilledRun } from './spilled-rows';

/** Accounts for memory and owns the spill file. It is empty again after `release`. */
export abstract class SpillingStore implements Resource {
  /** It changes only with the store's own size, whatever other stores do meanwhile. */
  full = false;
  protected bytes = 0;
  private spillFile: SpillFile | undefined;
  private held = false;

  constructor(protected readonly execution: Execution) {}

  /** Forgets all rows. */
  reset(): void {
    this.spillFile?.free();
    this.spillFile = undefined;
    this.execution.context.workMemory.used -= this.bytes;
    this.bytes = 0;
    this.full = false;
  }

  release(): void {
    this.held = false;
    this.reset();
  }

  /** The memory that it got before it was full. What takes the rest of its rows may have as much again. */
  protected get share(): number {
    return Math.min(this.bytes, this.execution.context.variables.tmpTableSize);
  }

  protected get file(): SpillFile {
    return (this.spillFile ??= this.execution.context.storage.createSpillFile());
  }

  protected account(bytes: number): void {
    const { workMemory, variables } = this.execution.context;
    workMemory.used += bytes;
    this.full = workMemory.isSpent((this.bytes += bytes), variables.tmpTableSize);
    if (this.held) return;
    this.held = true;
    this.execution.hold(this);
  }
}

/** Rows in the order of their arrival. */
export class RowList extends SpillingStore {
  /** Each row's length, then its values. An array for each row would take the garbage collector long to move. */
  private cells: Value[] = [];
  private spilled: SpilledRun | undefined;

  add(values: Value[]): void {
    if (this.full) (this.spilled ??= new SpilledRun(this.file)).add(values);
    else {
      this.account(heapBytes(values));
      this.cells.push(values.length);
      for (let at = 0; at < values.length; at++) this.cells.push(values[at]);
    }
  }

  reader(): RowReader {
    const { cells } = this;
    const rest = this.spilled?.reader();
    let at = 0;
    const read = (): Value[] | undefined => {
      if (at === cells.length) return rest?.read();
      const values = new Array<Value>(cells[at++] as number);
      for (let column = 0; column < values.length; column++) values[column] = cells[at++];
      return values;
    };
    return { read };
  }

  override reset(): void {
    super.reset();
    this.cells = [];
    this.spilled = undefined;
  }
}

const NO_ROWS: Value[][] = [];
const KEY_OVERHEAD = 64;

const keyBytes = (key: Key | null): number => KEY_OVERHEAD + (typeof key === 'string' ? 2 * key.length : 0);

export abstract class HashedStore extends SpillingStore {
  spilled: SpilledHash | undefined;

  abstract hasInMemory(key: Key | null): boolean;

  override reset(): void {
    super.reset();
    this.spilled?.free();
    this.spilled = undefined;
  }

  protected spill(): SpilledHash {
    return (this.spilled = new SpilledHash(this.execution, this.share));
  }
}

export class KeySet extends HashedStore {
  private integers: IntegerSet | undefined;
  protected others: Set<Key | null> | undefined;

  has(key: Key | null): boolean {
    return this.hasInMemory(key) || (this.spilled?.has(key) ?? false);
  }

  /** False if the key was there already. */
  add(key: Key | null): boolean {
    if (this.spilled || this.full) return !this.hasInMemory(key) && (this.spilled ?? this.spill()).addKey(key);
    return isInt32(key) ? this.addInteger(key) : this.addOther(key);
  }

  /** As `add`, but it never reads the disk, and so may give true for a key that was there. */
  addBlindly(key: Key | null): boolean {
    if (!this.spilled) return this.add(key);
    return !this.hasInMemory(key) && this.spilled.addKeyBlindly(key);
  }

  override reset(): void {
    super.reset();
    this.integers = this.others = undefined;
  }

  hasInMemory(key: Key | null): boolean {
    return (isInt32(key) ? this.integers?.has(key) : this.others?.has(key)) ?? false;
  }

  private addInteger(key: number): boolean {
    const integers = (this.integers ??= new IntegerSet());
    const { bytes } = integers;
    const added = integers.add(key);
    this.account(integers.bytes - bytes);
    return added;
  }

  private addOther(key: Key | null): boolean {
    const others = (this.others ??= new Set());
    const { size } = others;
    if (others.add(key).size === size) return false;
    this.account(keyBytes(key));
    return true;
  }
}

export class KeyedRows extends HashedStore {
  private rows = new Map<Key | null, Value[][]>();

  add(key: Key | null, values: Value[]): void {
    if (this.spilled || this.full) return (this.spilled ?? this.spill()).addRow(key, values);
    const bucket = this.rows.get(key);
    this.account(heapBytes(values) + (bucket ? 0 : 2 * keyBytes(key)));
    if (bucket) bucket.push(values);
    else this.rows.set(key, [values]);
  }

  hasInMemory(key: Key | null): boolean {
    return this.rows.has(key);
  }

  /** In the order of their arrival. One reader serves at a time. */
  reader(key: Key | null): RowReader {
    return new ArrayReader(this.rows.get(key) ?? NO_ROWS, this.spilled?.reader(key));
  }

  override reset(): void {
    super.reset();
    this.rows = new Map();
  }
}
