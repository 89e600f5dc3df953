// A JSON value that is stored in a column of numbers or dates goes in as the SQL value that it holds, not as its text.
import {
  type ColumnType,
  decimalType,
  DOUBLE,
  familyOf,
  isTemporal,
  makeType,
  MAX_DECIMAL_PRECISION,
  MAX_DECIMAL_SCALE,
} from '../column-type';
import type { Reader } from '../convert-string';
import { Decimal } from '../decimal';
import { invalidJsonCast } from '../errors';
import { isOpaque, type JsonDocument, type JsonNode } from '../json/document';
import { scanDecimal, scanInteger } from '../parse-number';
import type { Present } from '../value';
import type { Target } from './target';

type AssignerFrom = (from: ColumnType) => Reader<Present>;

const EXACT = decimalType(MAX_DECIMAL_PRECISION, MAX_DECIMAL_SCALE);

function complain(target: Target): void {
  const { type } = target;
  const family = familyOf(type);
  const kind = isTemporal(type) ? 'DATE/TIME/DATETIME/TIMESTAMP' : family === 'real' ? 'DOUBLE' : family.toUpperCase();
  target.reject(null, ({ column, row }) => invalidJsonCast(`${kind} from column ${column} at row ${row}`));
}

function numberAssigner(target: Target, assignerFrom: AssignerFrom): (node: JsonNode) => Present {
  const [exact, double, text] = [EXACT, DOUBLE, makeType('longtext')].map(assignerFrom);
  const family = familyOf(target.type);
  return (node) => {
    if (typeof node === 'number') return double(node);
    if (typeof node === 'bigint' || typeof node === 'boolean') return exact(new Decimal(BigInt(node), 0));
    if (isOpaque(node) && node.opaque === 'decimal') return exact(node.value);
    const written = typeof node === 'string' ? node : '';
    const { value, found, truncated } = family === 'integer' ? scanInteger(written) : scanDecimal(written);
    // MySQL reports a text that is no number at all as it would outside JSON, but only for DECIMAL.
    if (found ? !truncated : family === 'decimal' && written === node) return text(written);
    complain(target);
    return text(value.toString());
  };
}

function temporalAssigner(target: Target, assignerFrom: AssignerFrom, zero: Present): (node: JsonNode) => Present {
  const [time, moment] = (['time', 'datetime'] as const).map((kind) => assignerFrom(makeType(kind, { scale: 6 })));
  return (node) => {
    if (isOpaque(node) && node.opaque !== 'bytes' && node.opaque !== 'decimal')
      return (node.opaque === 'time' ? time : moment)(node.value);
    complain(target);
    return zero;
  };
}

/** `zero` is what the column gets for a value of the wrong kind, outside strict mode. */
export function jsonScalarAssigner(target: Target, assignerFrom: AssignerFrom, zero: Present): Reader<Present> {
  const assign = isTemporal(target.type)
    ? temporalAssigner(target, assignerFrom, zero)
    : numberAssigner(target, assignerFrom);
  return (value) => assign((value as JsonDocument).root);
}
