import type { Clock } from './clock';
import {
  type DirectoryEntry,
  directoryOf,
  Disk,
  DiskError,
  type DiskFile,
  type OpenMode,
  type SyncListener,
} from './disk';
import { MemoryDisk } from './memory-disk';
import type { Random } from './random';
import { type UnsyncedWrite, UnsyncedWrites, type WriteFate } from './unsynced-writes';

export interface DiskOperation {
  action: 'write' | 'resize' | 'sync' | 'create' | 'remove' | 'rename' | 'sync directory';
  path: string;
  /** It needs room that the file does not have yet. */
  grows: boolean;
}

export interface PowerCutReport {
  writes: (UnsyncedWrite & { fate: 'kept' | 'lost' | 'torn' })[];
  /** The creations, removals and renames that were undone. */
  lostNames: string[];
}

interface NameChange {
  description: string;
  paths: string[];
  /** The directories that must still be synced. */
  unsynced: Set<string>;
  undo(): void;
}

/** Its content never outlives the engine, so it is not worth the memory to track. */
const SCRATCH_FILE = 'ibtmp1';
/** A larger file is gone for good once removed, which is one of the things that a real disk may do. */
const LARGEST_RESTORABLE = 64 * 1024 * 1024;

/**
 * A disk that can lose what was not synced. It passes everything on to another disk, in memory or real, and
 * remembers how to take it back.
 */
export class SimulatedDisk extends Disk {
  /** Sees each change first. It may return an error code to fail it, or throw. */
  fault: ((operation: DiskOperation) => string | undefined) | undefined;
  /** The engine that was running has died; nothing that it still tries has any effect. */
  private dead = false;
  private readonly unsynced = new Map<string, UnsyncedWrites>();
  private nameChanges: NameChange[] = [];
  private readonly held = new Set<() => void>();

  constructor(
    private readonly clock: Clock,
    private readonly random: Random,
    readonly medium: Disk = new MemoryDisk(),
  ) {
    super();
  }

  open(path: string, mode: OpenMode): DiskFile {
    const creating = mode === 'create' && !this.exists(path);
    if (mode === 'create') this.attempt('create', path, creating);
    const file = this.alive().open(path, mode === 'create' && !creating ? 'write' : mode);
    if (creating) this.noteName(`creation of ${path}`, [path], () => this.removeTree(path));
    const tracked = this.track(file, path);
    if (mode === 'create' && !creating) tracked.resize(0);
    return tracked;
  }

  exists(path: string): boolean {
    return this.alive().exists(path);
  }

  list(directory: string): DirectoryEntry[] {
    return this.alive().list(directory);
  }

  makeDirectory(path: string): void {
    this.attempt('create', path, true).makeDirectory(path);
    this.noteName(`creation of ${path}`, [path], () => this.removeTree(path));
  }

  removeDirectory(path: string): void {
    this.attempt('remove', path).removeDirectory(path);
    this.noteName(`removal of ${path}`, [path], () => this.medium.makeDirectory(path));
  }

  remove(path: string): void {
    this.attempt('remove', path);
    const restore = this.keepsake(path);
    this.medium.remove(path);
    this.unsynced.delete(path);
    this.noteName(`removal of ${path}`, [path], restore);
  }

  rename(from: string, to: string): void {
    this.attempt('rename', from);
    const restore = this.medium.exists(to) ? this.keepsake(to) : () => {};
    this.move(from, to);
    this.noteName(`rename of ${from} to ${to}`, [from, to], () => {
      this.move(to, from);
      restore?.();
    });
  }

  syncDirectory(path: string): void {
    this.settleNames(path, this.nameChanges);
  }

  syncDirectoryInBackground(path: string, done: SyncListener): void {
    const covered = [...this.nameChanges];
    this.inBackground(() => this.settleNames(path, covered), done);
  }

  lock(): () => void {
    this.dead = false;
    return this.hold(this.medium.lock());
  }

  unsyncedWrites(): UnsyncedWrite[] {
    return [...this.unsynced].flatMap(([path, writes]) => writes.list(path));
  }

  /** The engine dies, and the system's cache lives on. The disk answers again once it is locked anew. */
  kill(): void {
    this.dead = true;
    for (const release of this.held) release();
  }

  /** As `kill`, and the cache dies too. Writes for which `choose` names no fate get one by chance. */
  cutPower(choose?: (write: UnsyncedWrite) => WriteFate | undefined): PowerCutReport {
    this.kill();
    const survival = this.random.pick([0, 0.3, 0.6, 0.9]);
    const report: PowerCutReport = { writes: [], lostNames: this.loseNames(survival) };
    for (const [path, writes] of this.unsynced) {
      if (writes.list(path).length === 0) continue;
      this.medium.using(path, 'write', (file) =>
        writes.lose(file, path, (write) => {
          const fate = choose?.(write) ?? this.randomFate(survival);
          report.writes.push({ ...write, fate: typeof fate === 'string' ? fate : 'torn' });
          return fate;
        }),
      );
    }
    this.unsynced.clear();
    return report;
  }

  private randomFate(survival: number): WriteFate {
    const { random } = this;
    if (!random.chance(0.3)) return random.chance(survival) ? 'kept' : 'lost';
    const cut = random.next();
    return random.pick<WriteFate>([
      (sector, sectors) => sector < cut * sectors,
      (sector, sectors) => sector >= cut * sectors,
      () => random.chance(0.5),
    ]);
  }

  /** A change stands if it was synced, by chance, or because a later one that stands builds on it. */
  private loseNames(survival: number): string[] {
    const lost: string[] = [];
    const standing = new Set<string>();
    for (const { description, paths, unsynced, undo } of this.nameChanges.reverse()) {
      const settled = paths.some((path) => standing.has(path) || !this.medium.exists(directoryOf(path)));
      if (settled || unsynced.size === 0 || this.random.chance(survival)) paths.forEach((path) => standing.add(path));
      else {
        undo();
        lost.push(description);
      }
    }
    this.nameChanges = [];
    return lost;
  }

  private track(file: DiskFile, path: string): DiskFile {
    const writes = this.unsynced.get(path) ?? new UnsyncedWrites();
    if (path !== SCRATCH_FILE) this.unsynced.set(path, writes);
    const note = (position: number, length: number, overwrites: boolean): void => {
      if (path !== SCRATCH_FILE) writes.note(file, position, length, overwrites);
    };
    let open = true;
    const attempt = (action: DiskOperation['action'], end = 0): void => {
      if (!open) throw new DiskError('EBADF', action, path);
      this.attempt(action, path, end > file.size());
    };
    return {
      size: () => file.size(),
      read: (into, position) => file.read(into, position),
      write: (bytes, position, start = 0, end = bytes.length) => {
        attempt('write', position + end - start);
        note(position, end - start, true);
        file.write(bytes, position, start, end);
      },
      resize: (size, reserve) => {
        attempt('resize', size);
        note(Math.min(size, file.size()), Math.abs(size - file.size()), size < file.size());
        file.resize(size, reserve);
      },
      sync: () => {
        attempt('sync');
        file.sync();
        writes.settle(writes.serial);
      },
      syncInBackground: (done) => {
        const covered = writes.serial;
        this.inBackground(() => {
          this.attempt('sync', path);
          if (open) file.sync();
          writes.settle(covered);
        }, done);
      },
      close: this.hold(() => {
        open = false;
        file.close();
      }),
    };
  }

  private inBackground(sync: () => void, done: SyncListener): void {
    this.clock.after(this.random.next() * 2, () => {
      try {
        sync();
      } catch (error) {
        return done(error as Error);
      }
      done(null);
    });
  }

  private settleNames(directory: string, covered: NameChange[]): void {
    this.attempt('sync directory', directory).syncDirectory(directory);
    for (const change of covered) change.unsynced.delete(directory);
    while (this.nameChanges[0]?.unsynced.size === 0) this.nameChanges.shift();
  }

  private alive(): Disk {
    if (this.dead) throw new DiskError('ENODEV', 'reach', '');
    return this.medium;
  }

  private attempt(action: DiskOperation['action'], path: string, grows = false): Disk {
    this.alive();
    const code = this.fault?.({ action, path, grows });
    if (code) throw new DiskError(code, action, path);
    return this.alive();
  }

  /** Something that the system takes back from a dead process. */
  private hold(release: () => void): () => void {
    const once = (): void => {
      if (this.held.delete(once)) release();
    };
    this.held.add(once);
    return once;
  }

  private noteName(description: string, paths: string[], undo: (() => void) | undefined): void {
    const unsynced = new Set(undo ? paths.map(directoryOf) : []);
    this.nameChanges.push({ description, paths, unsynced, undo: undo ?? (() => {}) });
  }

  /** The way to bring a file back once it is gone. */
  private keepsake(path: string): (() => void) | undefined {
    if (this.medium.using(path, 'read', (file) => file.size()) > LARGEST_RESTORABLE) return undefined;
    const content = path === SCRATCH_FILE ? Buffer.alloc(0) : this.medium.readFile(path);
    const writes = this.unsynced.get(path);
    return () => {
      this.medium.using(path, 'create', (file) => file.write(content, 0));
      if (writes) this.unsynced.set(path, writes);
    };
  }

  private move(from: string, to: string): void {
    const writes = this.unsynced.get(from);
    this.medium.rename(from, to);
    this.unsynced.delete(from);
    this.unsynced.delete(to);
    if (writes) this.unsynced.set(to, writes);
  }

  private removeTree(path: string): void {
    const { medium } = this;
    const name = path.slice(path.lastIndexOf('/') + 1);
    this.unsynced.delete(path);
    if (!medium.list(directoryOf(path)).some((entry) => entry.name === name && entry.isDirectory))
      return medium.remove(path);
    for (const entry of medium.list(path)) this.removeTree(`${path}/${entry.name}`);
    medium.removeDirectory(path);
  }
}
