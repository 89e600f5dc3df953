import { type DateTime, dayNumberOf } from '../../../values/datetime';

/** 0 for Monday. */
export const weekdayOf = (dayNumber: number): number => (dayNumber + 5) % 7;

export interface WeekRules {
  startsOnMonday: boolean;
  /** Week 1 is the first with four days in the year, rather than the first that starts in it. */
  needsFourDays: boolean;
  /** Days outside the year's weeks belong to a week of the neighbouring year, rather than to week 0 or 53. */
  spansYears: boolean;
}

/** The rules of WEEK's modes, 0 to 7. */
export function weekRules(mode: number): WeekRules {
  const startsOnMonday = (mode & 1) !== 0;
  return { startsOnMonday, needsFourDays: startsOnMonday !== ((mode & 4) !== 0), spansYears: (mode & 2) !== 0 };
}

/** The day number on which week 1 of a year starts. */
export function firstWeekStart(year: number, { startsOnMonday, needsFourDays }: WeekRules): number {
  const newYear = dayNumberOf(year, 1, 1);
  const daysIntoWeek = (weekdayOf(newYear) + (startsOnMonday ? 0 : 1)) % 7;
  return newYear - daysIntoWeek + (daysIntoWeek > (needsFourDays ? 3 : 0) ? 7 : 0);
}

export function weekOf(date: DateTime, rules: WeekRules): { year: number; week: number } {
  const { dayNumber } = date;
  let { year } = date;
  if (rules.spansYears && dayNumber < firstWeekStart(year, rules)) year--;
  else if (rules.spansYears && dayNumber >= firstWeekStart(year + 1, rules)) year++;
  return { year, week: Math.floor((dayNumber - firstWeekStart(year, rules)) / 7) + 1 };
}
