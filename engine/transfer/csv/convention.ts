import type { Question } from '../options';

/** The ways in which a column's cells could all be read, such as the orders of day and month. */
export class Convention<Choice extends string> {
  /** Those under which every cell that makes sense at all makes sense. */
  possible: readonly Choice[];
  /** The first cell that the choices read differently, or that contradicts the cells before it. */
  private witness: Pick<Question, 'line' | 'text' | 'choices'> | undefined;

  constructor(private readonly all: readonly Choice[]) {
    this.possible = all;
  }

  /** `readings` has, for each choice, what it makes of the cell. */
  observe(line: number, text: string, readings: (string | undefined)[]): void {
    if (readings.every((reading) => reading === readings[0]) || this.possible.length === 0) return;
    const valid = this.all.filter((_, at) => readings[at] !== undefined);
    const before = this.possible;
    this.possible = before.filter((choice) => valid.includes(choice));
    const describe = (choices: readonly Choice[]): Question['choices'] =>
      choices.map((answer) => ({ answer, reading: readings[this.all.indexOf(answer)] ?? 'a bad value' }));
    if (this.possible.length === 0) this.witness = { line, text, choices: describe([...before, ...valid]) };
    else if (new Set(describe(this.possible).map(({ reading }) => reading)).size > 1)
      this.witness ??= { line, text, choices: describe(this.possible) };
  }

  /** The one choice that the cells leave, if they do. */
  get proven(): Choice | undefined {
    return this.possible.length === 1 ? this.possible[0] : undefined;
  }

  /** The choice to read the column with, where `hint` is what the rest of the file suggests; or else a question. */
  settle(hint: Choice | undefined): Choice | Pick<Question, 'line' | 'text' | 'choices'> {
    if (this.proven) return this.proven;
    if (hint && this.possible.includes(hint)) return hint;
    if (!this.witness) return this.possible[0];
    const choices = this.witness.choices.filter(
      ({ answer }) => this.possible.length === 0 || this.possible.includes(answer as Choice),
    );
    return { ...this.witness, choices };
  }
}

/** The choice that some columns prove and none contradicts. */
export function commonChoice<Choice extends string>(conventions: Convention<Choice>[]): Choice | undefined {
  const proven = new Set(conventions.flatMap((convention) => convention.proven ?? []));
  return proven.size === 1 ? [...proven][0] : undefined;
}
