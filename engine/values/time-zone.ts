import { SqlError } from '../common/errors';
import { DateTime } from './datetime';

export interface TimeZone {
  readonly name: string;
  /** Seconds ahead of UTC at an instant, given in seconds since 1970. */
  offsetAt(epochSeconds: number): number;
}

export const UTC: TimeZone = { name: '+00:00', offsetAt: () => 0 };

const SYSTEM: TimeZone = {
  name: 'SYSTEM',
  offsetAt: (epochSeconds) => -60 * new Date(epochSeconds * 1000).getTimezoneOffset(),
};

const DAY_SECONDS = 86_400;

function fixedZone(text: string): TimeZone | undefined {
  const [, sign, hours, minutes] = /^([+-])(\d{1,2}):(\d{1,2})$/.exec(text) ?? [];
  const offset = (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
  if (!sign || Number(minutes) > 59 || offset <= -13 * 3600 || offset > 13 * 3600) return undefined;
  return {
    name: `${offset < 0 ? '-' : '+'}${hours.padStart(2, '0')}:${minutes.padStart(2, '0')}`,
    offsetAt: () => offset,
  };
}

function namedZone(name: string): TimeZone | undefined {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    return undefined;
  }
  return {
    name,
    offsetAt(epochSeconds) {
      const [, sign, hours = 0, minutes = 0] =
        /GMT(?:([+-])(\d+):(\d+))?/.exec(format.format(epochSeconds * 1000)) ?? [];
      return (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
    },
  };
}

/** SYSTEM, an offset such as +08:00, or an IANA name. */
export function findTimeZone(text: string): TimeZone | undefined {
  if (text.toUpperCase() === 'SYSTEM') return SYSTEM;
  return /^[+-]/.test(text) ? fixedZone(text) : namedZone(text);
}

export function timeZoneNamed(text: string): TimeZone {
  const zone = findTimeZone(text);
  if (!zone) throw new SqlError(1298, 'HY000', `Unknown or incorrect time zone: '${text}'`);
  return zone;
}

export function localTimeAt(epochSeconds: number, microsecond: number, zone: TimeZone): DateTime {
  return DateTime.fromEpochSeconds(epochSeconds + zone.offsetAt(epochSeconds), microsecond);
}

/** The instant at which the zone's clocks show this time; the first one, where they show it twice. */
export function epochSecondsOf(local: DateTime, zone: TimeZone): number {
  const asUtc = local.epochSeconds;
  const offsetBefore = zone.offsetAt(asUtc - DAY_SECONDS);
  if (zone.offsetAt(asUtc - offsetBefore) === offsetBefore) return asUtc - offsetBefore;
  const offsetAfter = zone.offsetAt(asUtc + DAY_SECONDS);
  return asUtc - (zone.offsetAt(asUtc - offsetAfter) === offsetAfter ? offsetAfter : offsetBefore);
}
