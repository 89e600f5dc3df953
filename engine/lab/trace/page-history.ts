/** Changed bytes this close together are kept as one run. */
const RUN_GAP = 16;
const RUN_OVERHEAD = 64;

interface Version {
  /** The event from which on the page looked so. */
  event: number;
  /** Either the whole page, or its differences from the version before. */
  whole: Buffer | null;
  runs: { at: number; bytes: Buffer }[];
}

/** One page through a trace: a whole copy whenever it is met anew, and in between only the bytes that changed. */
export class PageHistory {
  /** The memory that it takes. */
  size = 0;
  private readonly versions: Version[] = [];
  private latest: Buffer | undefined;

  /** How the page was found, just before an event. Others may have changed it while the statement was suspended. */
  found(event: number, bytes: Buffer): void {
    if (this.latest?.equals(bytes)) return;
    this.size += bytes.length * (this.latest ? 1 : 2);
    this.latest = Buffer.from(bytes);
    this.versions.push({ event: event - 0.5, whole: Buffer.from(bytes), runs: [] });
  }

  /** What the event made of the page that it found. */
  changed(event: number, bytes: Buffer): void {
    const latest = this.latest as Buffer;
    const runs: Version['runs'] = [];
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] === latest[at]) continue;
      let end = at + 1;
      for (let next = end; next < Math.min(bytes.length, end + RUN_GAP); next++)
        if (bytes[next] !== latest[next]) end = next + 1;
      // A slice of Node's shared pool would keep all of that alive.
      const run = Buffer.allocUnsafeSlow(end - at);
      bytes.copy(run, 0, at, end);
      runs.push({ at, bytes: run });
      this.size += run.length + RUN_OVERHEAD;
      at = end;
    }
    bytes.copy(latest);
    this.versions.push({ event, whole: null, runs });
  }

  before(event: number): Buffer {
    return this.after(event - 0.5);
  }

  /** A copy. Before the page was first met, it is taken to have been as it was then. */
  after(event: number): Buffer {
    const last = Math.max(
      0,
      this.versions.findLastIndex((version) => version.event <= event),
    );
    const first = this.versions.findLastIndex(({ whole }, at) => whole !== null && at <= last);
    const page = Buffer.from(this.versions[first].whole as Buffer);
    for (const { runs } of this.versions.slice(first + 1, last + 1))
      for (const { at, bytes } of runs) bytes.copy(page, at);
    return page;
  }
}
