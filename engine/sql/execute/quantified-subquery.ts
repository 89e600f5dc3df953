import { BOOLEAN } from '../../values/column-type';
import type { Key } from '../../values/compare';
import type { Present, Value } from '../../values/value';
import { type Comparison, comparisonOf } from '../expression/comparison';
import type { Compiled, Row } from '../expression/compiled';
import { type Block, isStored, SourceColumn, type Subquery } from '../plan/model';
import { isVolatile, outerReferences, slotsReadBy, subqueriesIn, unwrap } from '../plan/references';
import type { Members } from '../plan/restrictions';
import type { Expr } from '../syntax/ast';
import { NEGATED } from '../syntax/walk';
import { CompiledBlock } from './compiled-block';
import type { CompiledQuery, Compiler } from './compiler';
import { capture, type Resource } from './execution';
import { convertAll, equalityKey } from './keys';
import { Search } from './lookahead';
import { PartialSearch } from './partial-search';
import { KeySet, RowList } from './row-stores';
import { ExistsSubquery, Memo } from './subqueries';

/** More values than this are not worth looking up one by one in the outer table. */
const MAX_LISTED_MEMBERS = 10_000;
/** Roughly how many rows can be scanned for the price of one index lookup. */
const ROWS_PER_LOOKUP = 8;

type Operator = keyof typeof NEGATED;

const HOLDS: Record<Operator, (order: number) => boolean> = {
  '=': (order) => order === 0,
  '<>': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

/**
 * IN, ANY and ALL. `x op ALL q` is computed as `NOT (x negated-op ANY q)`. The subquery's rows are summarised: as a
 * set for equality, and otherwise by the least and the greatest. Where an index or a correlation makes it cheaper,
 * an equality is instead pushed into the subquery.
 */
export class QuantifiedSubquery implements Resource {
  /** Set if its searches can be made ahead. */
  readonly search: Search | undefined;
  private readonly operator: Operator;
  private readonly lefts: Expr[];
  private readonly operands: Compiled[];
  private readonly query: CompiledQuery;
  private readonly comparisons: Comparison[];
  private readonly memo: Memo;
  private readonly probe: ExistsSubquery | undefined;
  /** How many more lookups are cheaper than reading the whole subquery. */
  private lookupsLeft: number | undefined;

  private empty = true;
  private readonly keys: KeySet;
  /** Rows with a NULL, and for a row operand all rows, since a partly NULL operand must be compared with each. */
  private readonly incomplete: RowList;
  private readonly complete: RowList;
  private hasNull = false;
  private extremes: [least: Present, greatest: Present] | undefined;
  private listed: Value[] | undefined;
  private readonly partialSearch: PartialSearch | undefined;

  constructor(
    private readonly subquery: Subquery & { kind: 'quantified' },
    private readonly compiler: Compiler,
  ) {
    const { left, all, resolved } = subquery;
    const operator = subquery.operator as Operator;
    this.operator = all ? NEGATED[operator] : operator;
    this.lefts = left.kind === 'row' ? left.items : [left];
    this.operands = this.lefts.map((expr) => compiler.compile(expr));
    this.query = compiler.query(resolved);
    this.comparisons = this.operands.map((operand, at) =>
      comparisonOf(operand, this.query.outputs[at], compiler.context),
    );
    this.keys = new KeySet(compiler.execution);
    this.incomplete = new RowList(compiler.execution);
    this.complete = new RowList(compiler.execution);
    this.memo = Memo.of(resolved, compiler, { start: () => this.start(), proceed: () => this.summarise() });
    if (this.lefts.length > 1) {
      const inputs = [...slotsReadBy(this.lefts), ...outerReferences(resolved)].map(({ slot }) => slot);
      const volatile = isVolatile(subquery, compiler.variablesChange);
      this.partialSearch = new PartialSearch(compiler.execution, this.comparisons, inputs, volatile);
    }
    this.probe = resolved.kind === 'block' ? this.compileProbe(resolved) : undefined;
    if (this.operator === '=' && outerReferences(resolved).length === 0 && subqueriesIn(this.lefts).length === 0) {
      const { comparisons, operands } = this;
      const keyOf = (row: Row): Key | null =>
        equalityKey(
          comparisons,
          convertAll(
            comparisons,
            'left',
            operands.map(({ evaluate }) => evaluate(row)),
          ),
        );
      this.search = new Search(
        this.keys,
        keyOf,
        [...slotsReadBy(this.lefts)].map(({ slot }) => slot),
      );
    }
  }

  compiled(): Compiled {
    const { all } = this.subquery;
    const evaluate = (row: Row): Value => {
      const any = this.any(row);
      return any === null ? null : Number(any !== all);
    };
    return { type: BOOLEAN, nullable: true, boolean: true, evaluate };
  }

  members(): Members {
    const values = (): Value[] | undefined => {
      this.memo.update(this.compiler.row);
      return this.listed;
    };
    return { item: this.query.outputs[0], values };
  }

  release(): void {
    this.lookupsLeft = undefined;
  }

  private any(row: Row): boolean | null {
    const known = this.search?.finds(row);
    if (known || (known === false && !this.hasNull)) return known;
    const { comparisons } = this;
    const values = this.operands.map(({ evaluate }) => evaluate(row));
    const present = !values.includes(null);
    if (!present && this.subquery.filtering && !this.subquery.all && values.length === 1) return null;
    if (this.probe && present && this.prefersLookup()) {
      const found = this.probe.holds(row);
      this.lookupsLeft!--;
      return found;
    }
    this.memo.update(row);
    if (this.empty) return false;
    const operand = convertAll(comparisons, 'left', values);
    const key = this.operator === '=' ? equalityKey(comparisons, operand) : null;
    if (key !== null && known === undefined && this.keys.has(key)) return true;
    if (this.partialSearch) {
      if (key !== null && !this.hasNull) return false;
      const lists = key === null ? [this.incomplete, this.complete] : [this.incomplete];
      return this.partialSearch.mayEqual(row, operand, lists) ? null : false;
    }
    const [value] = operand;
    if (value === null) return null;
    if (this.extremes?.some((extreme) => HOLDS[this.operator](comparisons[0].compare(value, extreme)))) return true;
    return this.hasNull ? null : false;
  }

  private start(): void {
    for (const store of [this.keys, this.incomplete, this.complete]) store.reset();
    this.empty = true;
    this.hasNull = false;
    this.extremes = undefined;
    this.listed = [];
    this.query.source.open();
  }

  private summarise(): void {
    const { comparisons, query } = this;
    while (query.source.next()) {
      this.empty = false;
      const original = capture(this.compiler.row, query.slots);
      const values = convertAll(comparisons, 'right', original);
      const [value] = values;
      if (values.includes(null)) {
        this.hasNull = true;
        if (values.length > 1) this.incomplete.add(values);
      } else if (this.operator !== '=') this.widenExtremes(value!);
      else if (this.addKey(equalityKey(comparisons, values))) {
        if (values.length > 1) this.complete.add(values);
        else if (this.listed && this.listed.push(original[0]) > MAX_LISTED_MEMBERS) this.listed = undefined;
      }
    }
  }

  /** Only the list of members is spoilt by a repeated one. */
  private addKey(key: Key | null): boolean {
    return this.listed && this.lefts.length === 1 ? this.keys.add(key) : this.keys.addBlindly(key);
  }

  private widenExtremes(value: Present): void {
    const { compare } = this.comparisons[0];
    const extremes = (this.extremes ??= [value, value]);
    if (compare(value, extremes[0]) < 0) extremes[0] = value;
    else if (compare(value, extremes[1]) > 0) extremes[1] = value;
  }

  /** The subquery with its equality pushed in, which is right only where a miss cannot mean NULL. */
  private compileProbe(block: Block): ExistsSubquery | undefined {
    const { compiler, lefts, subquery } = this;
    if (this.operator !== '=' || !block.plain || isVolatile(subquery, compiler.variablesChange)) return undefined;
    if (!(subquery.filtering && !subquery.all) && this.query.outputs.some(({ nullable }) => nullable)) return undefined;
    if (outerReferences(block).length === 0 && !indexedColumnOf(block)) return undefined;
    const equalities = lefts.map((left, at): Expr => ({
      kind: 'comparison',
      operator: '=',
      left,
      right: unwrap(block.outputs[at].value),
    }));
    const pushed = new CompiledBlock(block, compiler, { extraConditions: equalities });
    return new ExistsSubquery(
      block,
      compiler,
      pushed,
      [...slotsReadBy(lefts)].map(({ slot }) => slot),
    );
  }

  private prefersLookup(): boolean {
    if (this.lookupsLeft === undefined) {
      const { compiler } = this;
      const block = this.subquery.resolved as Block;
      const column = indexedColumnOf(block);
      // Under locks, reading the whole subquery would lock rows that MySQL leaves alone.
      const always = !column || outerReferences(block).length > 0 || compiler.policy !== 'select';
      this.lookupsLeft = always ? Infinity : compiler.statistics.rowsOfSource(column.source) / ROWS_PER_LOOKUP;
      compiler.execution.hold(this);
    }
    return this.lookupsLeft > 0;
  }
}

/** A result column of the block with which an index starts. */
function indexedColumnOf(block: Block): SourceColumn | undefined {
  return block.outputs
    .map(({ value }) => value)
    .find((value): value is SourceColumn => {
      if (!(value instanceof SourceColumn) || !isStored(value.source)) return false;
      return value.source.origin.open.schema.indexes.some(({ parts }) => parts[0].column === value.position);
    });
}
