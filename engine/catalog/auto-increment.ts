/** A table's AUTO_INCREMENT counter. As in MySQL 5.7 it lives only in memory, and restarts from the largest stored value. */
export class AutoIncrement {
  constructor(
    /** Position of the AUTO_INCREMENT column. */
    readonly column: number,
    /** No value below this one is handed out again. */
    public next: bigint,
    /** The column's largest value. The counter stops there, so the next insert is a duplicate. */
    private readonly limit: bigint,
  ) {}

  /** Takes `count` values of the series `offset + n × step` and returns the first. Unused ones are lost. */
  reserve(count = 1, step = 1, offset = 1): bigint {
    const stride = BigInt(step);
    const start = BigInt(offset > step ? step : offset);
    const first = step === 1 ? this.next : this.next + ((((start - this.next) % stride) + stride) % stride);
    this.next = this.clamp(first + BigInt(count) * stride);
    return this.clamp(first);
  }

  /** Moves the counter past a value that a statement stored explicitly. */
  observe(value: number | bigint): void {
    if (value >= this.next) this.next = this.clamp(BigInt(value) + 1n);
  }

  private clamp(value: bigint): bigint {
    return value > this.limit ? this.limit : value;
  }
}
