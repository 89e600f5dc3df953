/** Changes to a map, held apart from it until `publish`. */
export class Overlay<Key, Item> {
  private readonly edits = new Map<Key, Item | undefined>();

  constructor(private readonly base: Map<Key, Item>) {}

  get(key: Key): Item | undefined {
    return this.edits.has(key) ? this.edits.get(key) : this.base.get(key);
  }

  /** Undefined removes. */
  set(key: Key, item: Item | undefined): void {
    this.edits.set(key, item);
  }

  values(): Item[] {
    return [...[...this.base].filter(([key]) => !this.edits.has(key)).map(([, item]) => item), ...this.after()];
  }

  /** What the edited keys held. */
  before(): Item[] {
    return [...this.edits.keys()].map((key) => this.base.get(key)).filter((item) => item !== undefined);
  }

  /** What they hold now. */
  after(): Item[] {
    return [...this.edits.values()].filter((item) => item !== undefined);
  }

  publish(): void {
    for (const [key, item] of this.edits) {
      if (item === undefined) this.base.delete(key);
      else this.base.set(key, item);
    }
  }
}
