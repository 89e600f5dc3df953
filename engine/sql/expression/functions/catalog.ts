import { notSupported } from '../../../common/errors';
import type { Call } from '../../syntax/ast';
import type { Compiled, ExpressionContext } from '../compiled';
import { unknownFunction, wrongArgumentCount } from '../errors';
import { CALENDAR_FUNCTIONS } from './calendar';
import { CLOCK_FUNCTIONS } from './clock';
import { CONTROL_FUNCTIONS } from './control';
import { DATE_ARITHMETIC_FUNCTIONS } from './date-arithmetic';
import { DATE_FORMAT_FUNCTIONS } from './date-format';
import type { FunctionDefinition, Stability } from './definition';
import { DIGEST_FUNCTIONS } from './digests';
import { ENCODING_FUNCTIONS } from './encoding';
import { JSON_CHANGE_FUNCTIONS } from './json-change';
import { JSON_QUERY_FUNCTIONS } from './json-query';
import { MATH_FUNCTIONS } from './math';
import { NETWORK_FUNCTIONS } from './network';
import { SESSION_FUNCTIONS } from './session';
import { STRING_FUNCTIONS } from './strings';
import { STRING_SEARCH_FUNCTIONS } from './string-search';

export const FUNCTIONS: ReadonlyMap<string, FunctionDefinition> = new Map(
  [
    CALENDAR_FUNCTIONS,
    CLOCK_FUNCTIONS,
    CONTROL_FUNCTIONS,
    DATE_ARITHMETIC_FUNCTIONS,
    DATE_FORMAT_FUNCTIONS,
    DIGEST_FUNCTIONS,
    ENCODING_FUNCTIONS,
    JSON_CHANGE_FUNCTIONS,
    JSON_QUERY_FUNCTIONS,
    MATH_FUNCTIONS,
    NETWORK_FUNCTIONS,
    SESSION_FUNCTIONS,
    STRING_FUNCTIONS,
    STRING_SEARCH_FUNCTIONS,
  ]
    .flatMap((table) => Object.entries(table))
    .flatMap(([names, definition]) => names.split(' ').map((name) => [name, definition] as const)),
);

/** MySQL's functions that we refuse by name: those for geometry, XML, replication, server files and old ciphers. */
const REFUSED =
  /^(ST_|MBR|GEOM|GTID_|DES_|MASTER_POS|WAIT_)|^(MULTI)?(POINT|LINESTRING|POLYGON)|^(AS(TEXT|WKT|WKB|BINARY)|EXTRACTVALUE|UPDATEXML|LOAD_FILE|ENCRYPT|ENCODE|DECODE|WEIGHT_STRING|BENCHMARK)$/;

export function compileCall(expr: Call, args: Compiled[], context: ExpressionContext): Compiled {
  const { name } = expr;
  const definition = FUNCTIONS.get(name);
  if (!definition) throw REFUSED.test(name) ? notSupported(`${name}()`) : unknownFunction(context.database, name);
  if (args.length < definition.least || args.length > definition.most) throw wrongArgumentCount(name);
  return definition.build({ name, args, expr, context });
}

/** `never` for a function such as RAND, whose calls must be neither shared nor moved. */
export function stabilityOf({ name }: Call): Stability {
  return FUNCTIONS.get(name)?.stability ?? 'always';
}
