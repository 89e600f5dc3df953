import type { ColumnType } from '../../values/column-type';
import type { ValueContext } from '../../values/context';
import type { Value } from '../../values/value';
import type { HashedList } from './hashed-list';

export type Row = Value[];
export type Evaluator<T = Value> = (row: Row) => T;

/** How readily an expression gives up its collation to another's: the greater, the more readily. */
export const Coercibility = { Explicit: 0, None: 1, Column: 2, System: 3, Literal: 4, Numeric: 5, Null: 6 } as const;

/** A typed expression, ready to run against rows. */
export interface Compiled {
  readonly type: ColumnType;
  readonly nullable: boolean;
  /** It gives one value throughout an execution of its statement, without reading the row. True of parameters. */
  readonly constant?: boolean;
  /** It is spelt out in the statement, so it has one value in every execution and may be evaluated while compiling. */
  readonly literal?: boolean;
  /** It is a `?` as it stands. */
  readonly parameter?: boolean;
  /** It is the result of an operator or a function, not a column as it stands. */
  readonly computed?: boolean;
  /** When absent, that of a column; for a constant, that of a literal. */
  readonly coercibility?: number;
  /** A hexadecimal or bit literal: bytes that read as a number wherever one is wanted. */
  readonly hexadecimal?: boolean;
  /** What stands in for it wherever a number is wanted, if not its own value. */
  readonly asNumber?: Compiled;
  /** The result of a predicate, which JSON functions take as true or false. */
  readonly boolean?: boolean;
  /** How many of the operations in it no evaluation is charged for. */
  readonly unchargedTerms?: number;
  readonly evaluate: Evaluator;
}

/**
 * Goes through a list, but may suspend inside a long one. It then keeps what was made for that array and purpose,
 * and gives the same result each time, which must not be changed.
 */
export interface Lists {
  map<T, R>(list: readonly T[], make: (item: T) => R, purpose?: string): R[];
  /** Adds each item to what `start` gives. */
  gather<T, R>(list: readonly T[], start: () => R, add: (result: R, item: T) => void, purpose?: string): R;
  /** Has a long list hashed before rows are read, where that can pause. Gives the first that had these items. */
  hashAhead<T>(list: HashedList<T>): HashedList<T>;
}

export interface TypedValue {
  readonly value: Value;
  readonly type: ColumnType;
}

/** The locks of GET_LOCK, as one connection sees them. */
export interface NamedLocks {
  acquire(name: string, timeoutSeconds: number): boolean;
  /** False if another connection holds it, null if none does. */
  release(name: string): boolean | null;
  releaseAll(): number;
  /** The id of the connection that holds it. */
  holder(name: string): number | null;
}

/** The session, as expressions see it. Compiled code keeps this object and reads it at each evaluation. */
export interface ExpressionContext extends ValueContext {
  /** The id of `collation_connection`. */
  readonly connectionCollation: number;
  readonly database: string | null;
  readonly connectionId: number;
  /** As `root@localhost`. */
  readonly user: string;
  readonly foundRows: number;
  readonly rowCount: number;
  readonly lastInsertId: number | bigint;
  /** For LAST_INSERT_ID(value). */
  setLastInsertId(id: number | bigint): void;
  /** By lower-case name. */
  readonly userVariables: Map<string, TypedValue>;
  /** Throws error 1193 for an unknown name. */
  systemVariable(name: string, scope?: 'global' | 'session'): TypedValue;
  readonly variables: {
    readonly defaultWeekFormat: number;
    readonly divPrecisionIncrement: number;
    readonly groupConcatMaxLen: number;
    readonly maxAllowedPacket: number;
  };
  readonly namedLocks: NamedLocks;
  /** Uniform in [0, 1). */
  random(): number;
  /** Counts work, in rows read, towards the statement's next pause. */
  charge(work: number): void;
  /** For SLEEP: holds back the statement's end by so long. */
  sleep(milliseconds: number): void;
}
