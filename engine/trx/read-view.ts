/** The rule that decides whether a snapshot sees a transaction's changes. */
export type Visibility = 'own' | 'before-oldest-active' | 'after-snapshot' | 'was-active' | 'had-committed';

/** A snapshot: which transactions had committed when it was taken. */
export class ReadView {
  readonly minTrxId: number;

  constructor(
    /** Set later if the creator writes only after taking the view. */
    public creatorTrxId: number,
    /** The other transactions that had written and not ended, in ascending order. */
    readonly activeIds: readonly number[],
    /** The next id, which is also the next commit number. */
    readonly maxTrxId: number,
  ) {
    this.minTrxId = activeIds[0] ?? maxTrxId;
  }

  sees(trxId: number): boolean {
    if (trxId < this.minTrxId || trxId === this.creatorTrxId) return true;
    return trxId < this.maxTrxId && !this.activeIds.includes(trxId);
  }

  explain(trxId: number): Visibility {
    if (trxId === this.creatorTrxId) return 'own';
    if (trxId < this.minTrxId) return 'before-oldest-active';
    if (trxId >= this.maxTrxId) return 'after-snapshot';
    return this.sees(trxId) ? 'had-committed' : 'was-active';
  }

  /** The same snapshot as others see it: without the creator's uncommitted changes. */
  withoutCreator(): ReadView {
    const { creatorTrxId, activeIds, maxTrxId } = this;
    const wasActive = creatorTrxId !== 0 && creatorTrxId < maxTrxId;
    return new ReadView(0, wasActive ? [...activeIds, creatorTrxId].sort((a, b) => a - b) : activeIds, maxTrxId);
  }
}
