import { SqlError } from '../../../common/errors';
import { MAX_TIMESTAMP } from '../../../values/assign/temporal';
import { BIGINT, DATE, decimalType, makeType } from '../../../values/column-type';
import { statementStart } from '../../../values/convert-temporal';
import { type DateTime, HOUR, MINUTE, roundTime, SECOND, truncateTime } from '../../../values/datetime';
import { Decimal } from '../../../values/decimal';
import { epochSecondsOf, findTimeZone, localTimeAt, UTC } from '../../../values/time-zone';
import { checkFractionDigits, toTime } from '../cast';
import type { Compiled } from '../compiled';
import {
  asCount,
  asDateTime,
  asDecimal,
  asText,
  asTime,
  literalCount,
  type Operand,
  scaleOf,
  strictly,
} from '../operands';
import { formatDate } from './date-format';
import { define, type FunctionDefinition, type FunctionTable, type Invocation, returning } from './definition';
import { clampTime, fractionDigitsOf } from './temporal-operands';

function current(kind: 'date' | 'time' | 'datetime'): FunctionDefinition {
  const build = ({ name, args, context }: Invocation): Compiled => {
    const digits = args.length === 0 ? 0 : (literalCount(args[0], context) ?? -1);
    if (digits < 0) throw new SqlError(1064, '42000', `The precision of ${name}() must be written as a whole number`);
    const scale = checkFractionDigits(digits, name.toLowerCase());
    const evaluate = (): DateTime | number => {
      const now = statementStart(context, name.startsWith('UTC_') ? UTC : context.timeZone);
      const time = truncateTime(now.timeOfDay, scale);
      return kind === 'time' ? time : now.atTime(kind === 'date' ? 0 : time);
    };
    return returning(kind === 'date' ? DATE : makeType(kind, { scale }), evaluate, false);
  };
  return define([0, kind === 'date' ? 0 : 1], build, 'statement');
}

/** Microseconds as seconds: an integer, or a decimal where the source may have a fraction. */
function inSeconds(microseconds: Operand<number>, scale: number): Compiled {
  if (scale === 0)
    return returning(
      BIGINT,
      strictly([microseconds], (count) => Math.trunc(count / SECOND) || 0),
    );
  return returning(
    decimalType(11 + scale, scale),
    strictly([microseconds], (count) => new Decimal(BigInt(count), 6).round(scale, 'truncate')),
  );
}

function asMicroseconds(seconds: Operand<Decimal>): Operand<number> {
  return strictly([seconds], (value) => Number(value.round(6).units));
}

function unixTimestamp({ args: [source], context }: Invocation): Compiled {
  if (!source) return { ...inSeconds(() => context.statementTime, 0), nullable: false };
  const moment = asDateTime(source, context, 'complete');
  const microseconds: Operand<number> = (row) => {
    const value = moment(row);
    if (value === null) return source.evaluate(row) === null ? null : 0;
    const seconds = epochSecondsOf(value, context.timeZone);
    return seconds < 0 || seconds > MAX_TIMESTAMP ? 0 : seconds * SECOND + value.microsecond;
  };
  return inSeconds(microseconds, fractionDigitsOf(source, 'datetime'));
}

function fromUnixTime({ args: [source, format], context }: Invocation): Compiled {
  const scale = Math.min(scaleOf(source), 6);
  const evaluate = strictly([asMicroseconds(asDecimal(source, context))], (count) => {
    const seconds = Math.floor(count / SECOND);
    return count < 0 || seconds > MAX_TIMESTAMP
      ? null
      : localTimeAt(seconds, count % SECOND, context.timeZone).round(scale);
  });
  const moment = returning(makeType('datetime', { scale }), evaluate);
  return format ? formatDate(moment, format, context) : moment;
}

function convertZone({ args: [source, from, to], context }: Invocation): Compiled {
  const zones = [from, to].map((name) => strictly([asText(name)], (text) => findTimeZone(text) ?? null));
  const evaluate = strictly(
    [asDateTime(source, context, 'complete'), zones[0], zones[1]],
    (moment, fromZone, toZone) => {
      const seconds = epochSecondsOf(moment, fromZone);
      return seconds < 1 || seconds > MAX_TIMESTAMP ? moment : localTimeAt(seconds, moment.microsecond, toZone);
    },
  );
  return returning(makeType('datetime', { scale: fractionDigitsOf(source, 'datetime') }), evaluate);
}

function secondsToTime({ args: [source], context }: Invocation): Compiled {
  const scale = Math.min(scaleOf(source), 6);
  const evaluate = strictly([asMicroseconds(asDecimal(source, context))], (time) =>
    roundTime(clampTime(time, context), scale),
  );
  return returning(makeType('time', { scale }), evaluate);
}

function makeTime({ args: [hours, minutes, seconds], context }: Invocation): Compiled {
  const evaluate = strictly(
    [asCount(hours, context), asCount(minutes, context), asDecimal(seconds, context)],
    (hour, minute, second) => {
      const microseconds = Number(second.round(6).units);
      if (minute < 0 || minute > 59 || second.sign < 0 || second.toInteger('floor') > 59) return null;
      return clampTime((hour < 0 ? -1 : 1) * (Math.abs(hour) * HOUR + minute * MINUTE + microseconds), context);
    },
  );
  return returning(makeType('time', { scale: Math.min(scaleOf(seconds), 6) }), evaluate);
}

export const CLOCK_FUNCTIONS: FunctionTable = {
  'NOW CURRENT_TIMESTAMP LOCALTIME LOCALTIMESTAMP SYSDATE UTC_TIMESTAMP': current('datetime'),
  'CURDATE CURRENT_DATE UTC_DATE': current('date'),
  'CURTIME CURRENT_TIME UTC_TIME': current('time'),
  UNIX_TIMESTAMP: define([0, 1], unixTimestamp, 'statement'),
  FROM_UNIXTIME: define([1, 2], fromUnixTime, 'statement'),
  CONVERT_TZ: define(3, convertZone),
  TIME: define(1, ({ args, context }) => toTime(args[0], fractionDigitsOf(args[0], 'time'), context)),
  TIME_TO_SEC: define(1, ({ args, context }) => inSeconds(asTime(args[0], context), 0)),
  SEC_TO_TIME: define(1, secondsToTime),
  MAKETIME: define(3, makeTime),
};
