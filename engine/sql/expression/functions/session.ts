import { randomBytes as cryptoBytes } from 'node:crypto';
import { SqlError } from '../../../common/errors';
import { collationOf } from '../../../values/collation';
import {
  BIGINT,
  BINARY_COLLATION,
  BOOLEAN,
  familyOf,
  SYSTEM_COLLATION,
  UNSIGNED_BIGINT,
  varchar,
} from '../../../values/column-type';
import { toInteger } from '../../../values/value';
import { asBits } from '../arithmetic';
import { derivationOf } from '../collations';
import { Coercibility, type Compiled, type ExpressionContext } from '../compiled';
import { wrongArguments } from '../errors';
import { asCount, asDouble, asText, type Operand, strictly } from '../operands';
import { define, type FunctionDefinition, type FunctionTable, type Invocation, returning } from './definition';
import { madeBytes } from './encoding';

const MAX_NAME = 64;
const MAX_RANDOM_BYTES = 1024;
/** Tenths of a microsecond from 1582, where UUIDs count from, to 1970. */
const UUID_EPOCH = 122_192_928_000_000_000n;

function systemText(evaluate: Operand<string>, nullable = false, length = MAX_NAME): Compiled {
  return { type: varchar(length, SYSTEM_COLLATION), nullable, coercibility: Coercibility.System, evaluate };
}

function randomBytes(count: number, context: ExpressionContext): Buffer {
  return Buffer.from(Array.from({ length: count }, () => Math.floor(context.random() * 256)));
}

let latestTick = 0n;

/** Tenths of a microsecond since 1970, never the same twice in this process. */
function nextTick({ statementTime }: ExpressionContext): bigint {
  const now = BigInt(Math.floor(statementTime)) * 10n;
  return (latestTick = now > latestTick ? now : latestTick + 1n);
}

/** Version 1, with a random node. */
function uuid(context: ExpressionContext): string {
  const time = (nextTick(context) + UUID_EPOCH).toString(16).padStart(15, '0');
  const tail = randomBytes(8, context);
  tail[0] = 0x80 | (tail[0] & 0x3f);
  return [
    time.slice(7),
    time.slice(3, 7),
    `1${time.slice(0, 3)}`,
    tail.toString('hex', 0, 2),
    tail.toString('hex', 2),
  ].join('-');
}

function lockName(source: Compiled): Operand<string> {
  const text = asText(source);
  return (row) => {
    const name = text(row);
    if (!name || name.length > MAX_NAME)
      throw new SqlError(3057, '42000', `Incorrect user-level lock name '${name ?? 'NULL'}'.`);
    return name.toLowerCase();
  };
}

function onLock(compute: (name: string, context: ExpressionContext) => boolean | number | null): FunctionDefinition {
  const build = ({ args, context }: Invocation): Compiled =>
    returning(
      BIGINT,
      strictly([lockName(args[0])], (name) => {
        const result = compute(name, context);
        return result === null ? null : Number(result);
      }),
    );
  return define(1, build, 'never');
}

function getLock({ args, context }: Invocation): Compiled {
  const timeout = asDouble(args[1], context);
  const evaluate = strictly([lockName(args[0]), (row) => timeout(row) ?? 0], (name, seconds) =>
    Number(context.namedLocks.acquire(name, seconds)),
  );
  return returning(BOOLEAN, evaluate);
}

function lastInsertId({ args: [source], context }: Invocation): Compiled {
  if (!source) return returning(UNSIGNED_BIGINT, () => toInteger(BigInt(context.lastInsertId)), false);
  const bits = asBits(source, context);
  return returning(UNSIGNED_BIGINT, (row) => {
    const id = bits(row);
    context.setLastInsertId(toInteger(id ?? 0n));
    return id === null ? null : toInteger(id);
  });
}

function sleep({ args, context }: Invocation): Compiled {
  const duration = asDouble(args[0], context);
  const evaluate: Operand<number> = (row) => {
    const seconds = duration(row);
    if (seconds === null || seconds < 0) throw wrongArguments('sleep');
    context.sleep(seconds * 1000);
    return 0;
  };
  return returning(BIGINT, evaluate, false);
}

function describeCollation({ name, args: [source] }: Invocation): Compiled {
  const isString = familyOf(source.type) === 'string';
  const collation = collationOf({ collation: isString ? derivationOf(source).collation : BINARY_COLLATION });
  return systemText(() => (name === 'CHARSET' ? collation.charset.name : collation.name));
}

function drawBytes({ args, expr, context }: Invocation): Compiled {
  return madeBytes(
    MAX_RANDOM_BYTES,
    strictly([asCount(args[0], context)], (count) => {
      if (count < 1 || count > MAX_RANDOM_BYTES)
        throw new SqlError(1690, '22003', `length value is out of range in '${expr.name.toLowerCase()}'`);
      return cryptoBytes(count);
    }),
  );
}

export const SESSION_FUNCTIONS: FunctionTable = {
  'DATABASE SCHEMA': define(0, ({ context }) => systemText(() => context.database, true), 'statement'),
  'USER CURRENT_USER SESSION_USER SYSTEM_USER': define(0, ({ context }) => systemText(() => context.user), 'statement'),
  VERSION: define(0, ({ context }) => systemText(() => context.systemVariable('version').value as string)),
  CONNECTION_ID: define(0, ({ context }) => returning(UNSIGNED_BIGINT, () => context.connectionId, false), 'statement'),
  FOUND_ROWS: define(0, ({ context }) => returning(BIGINT, () => context.foundRows, false), 'statement'),
  ROW_COUNT: define(0, ({ context }) => returning(BIGINT, () => context.rowCount, false), 'statement'),
  LAST_INSERT_ID: define([0, 1], lastInsertId, 'statement'),
  'CHARSET COLLATION': define(1, describeCollation),
  COERCIBILITY: define(1, ({ args }) => returning(BIGINT, () => derivationOf(args[0]).coercibility, false)),
  UUID: define(0, ({ context }) => systemText(() => uuid(context), true, 36), 'never'),
  UUID_SHORT: define(
    0,
    ({ context }) => returning(UNSIGNED_BIGINT, () => toInteger(nextTick(context)), false),
    'never',
  ),
  RANDOM_BYTES: define(1, drawBytes, 'never'),
  SLEEP: define(1, sleep, 'never'),
  GET_LOCK: define(2, getLock, 'never'),
  RELEASE_LOCK: onLock((name, { namedLocks }) => namedLocks.release(name)),
  IS_FREE_LOCK: onLock((name, { namedLocks }) => namedLocks.holder(name) === null),
  IS_USED_LOCK: onLock((name, { namedLocks }) => namedLocks.holder(name)),
  RELEASE_ALL_LOCKS: define(
    0,
    ({ context }) => returning(BIGINT, () => context.namedLocks.releaseAll(), false),
    'never',
  ),
};
