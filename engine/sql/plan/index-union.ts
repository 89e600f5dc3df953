import type { Expr } from '../syntax/ast';
import { conjunctsOf, operandsOf } from '../syntax/walk';
import { type AccessChooser, type Condition, type Estimate, type IndexAccess, SMALL_TABLE_ROWS } from './access';
import type { Source, StoredSource } from './model';
import { subqueriesIn } from './references';

const MAX_BRANCHES = 16;

/** One search for each side of an OR, on whichever index suits it. */
export interface UnionAccess {
  kind: 'union';
  source: StoredSource;
  method: 'index_merge';
  /** A row belongs to the first branch whose expression it meets, so nothing need remember which rows were seen. */
  branches: { expr: Expr; access: IndexAccess }[];
  dependent: boolean;
  served: Condition[];
  estimate(): Estimate;
}

/** Finds an alternative to a full scan where no single index serves an OR. */
export class UnionChooser {
  private readonly candidates: Condition[];
  private readonly choosers = new Map<Expr, AccessChooser>();

  constructor(
    private readonly source: StoredSource,
    conditions: readonly Condition[],
    private readonly chooserFor: (conjuncts: Expr[]) => AccessChooser,
  ) {
    this.candidates = conditions.filter(({ expr, needs, volatile }) => {
      if (expr.kind !== 'logical' || expr.operands.length > MAX_BRANCHES) return false;
      const count = disjunctsOf(expr).length;
      return (
        count > 1 && count <= MAX_BRANCHES && needs.includes(source) && !volatile && subqueriesIn([expr]).length === 0
      );
    });
  }

  improve(access: IndexAccess, placed: ReadonlySet<Source>): IndexAccess | UnionAccess {
    if (this.candidates.length === 0 || !scans(access) || access.estimate().rows <= SMALL_TABLE_ROWS) return access;
    let best: IndexAccess | UnionAccess = access;
    for (const condition of this.candidates) {
      if (!condition.needs.every((source) => source === this.source || placed.has(source))) continue;
      const branches = disjunctsOf(condition.expr).map((expr) => ({ expr, access: this.chooserOf(expr).best(placed) }));
      if (branches.some((branch) => scans(branch.access))) continue;
      const sum = (part: keyof Estimate): number =>
        branches.reduce((total, branch) => total + branch.access.estimate()[part], 0);
      const estimate = { rows: sum('rows'), cost: sum('cost') };
      if (estimate.cost >= best.estimate().cost) continue;
      const dependent = branches.some((branch) => branch.access.dependent);
      best = {
        kind: 'union',
        source: this.source,
        method: 'index_merge',
        branches,
        dependent,
        served: [condition],
        estimate: () => estimate,
      };
    }
    return best;
  }

  reset(): void {
    for (const chooser of this.choosers.values()) chooser.reset();
  }

  private chooserOf(disjunct: Expr): AccessChooser {
    if (!this.choosers.has(disjunct)) this.choosers.set(disjunct, this.chooserFor(conjunctsOf(disjunct)));
    return this.choosers.get(disjunct)!;
  }
}

const scans = ({ method }: IndexAccess): boolean => method === 'ALL' || method === 'index';

const disjunctsOf = (expr: Expr): Expr[] => operandsOf(expr, 'OR');
