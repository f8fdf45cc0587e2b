/** Dates in text. One with no time zone is taken as UTC, so that a file means the same everywhere. */

/** Which comes first in a date such as 01/02/2024: the day or the month. */
export type DateOrder = "dmy" | "mdy";

const MONTHS = "january february march april may june july august september october november december".split(" ");
const TIME =
  /^(.*?\d)(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:Z|UTC|GMT|([+-])(\d\d):?(\d\d)?)?$/i;
const YEAR_FIRST = /^(?<year>\d{4})(?:-(?<month>\d\d)|([-/.])(?<shortMonth>\d\d?)\3(?<day>\d\d?))$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/;
const NAMED_MONTH = /^(?:(\d\d?)[ -]([a-z]{3,9})\.?[ -]|([a-z]{3,9})\.? (?:(\d\d?),? )?)(\d{4})$/i;

function dayOf(text: string, order: DateOrder): [year: number, month: number, day: number] | undefined {
  const iso = YEAR_FIRST.exec(text)?.groups;
  if (iso) return [Number(iso.year), Number(iso.month ?? iso.shortMonth), Number(iso.day ?? 1)];
  const plain = YEAR_LAST.exec(text)?.map(Number);
  if (plain) return order === "dmy" ? [plain[4], plain[3], plain[1]] : [plain[4], plain[1], plain[3]];
  const named = NAMED_MONTH.exec(text);
  if (!named) return undefined;
  const month = MONTHS.findIndex((name) => name.startsWith((named[2] ?? named[3]).toLowerCase()));
  return [Number(named[5]), month + 1, Number(named[1] ?? named[4] ?? 1)];
}

/** The milliseconds since 1970, or NaN if the text is no date that exists. */
export function timeOf(text: string, order: DateOrder): number {
  if (text.length > 50) return NaN;
  const [, date = text, hour = "0", minute = "0", second = "0", half, sign, zoneHours = "0", zoneMinutes = "0"] =
    TIME.exec(text) ?? [];
  const [year, month, day] = dayOf(date, order) ?? [NaN, NaN, NaN];
  const midnight = new Date(0);
  midnight.setUTCFullYear(year, month - 1, day);
  const seconds = Number(second.replace(",", "."));
  const exists = midnight.getUTCMonth() === month - 1 && +hour <= (half ? 12 : 24) && +minute < 60 && seconds < 61;
  if (!exists) return NaN;
  const hours = half ? (+hour % 12) + (/p/i.test(half) ? 12 : 0) : +hour;
  const offset = (sign === "-" ? -1 : 1) * (60 * +zoneHours + +zoneMinutes);
  return midnight.getTime() + 60_000 * (60 * hours + +minute - offset) + Math.round(1000 * seconds);
}

/** The order under which every text is a date; "either" if both are and it matters; `undefined` if neither is. */
export function orderOf(texts: readonly string[], wanted: DateOrder | undefined): DateOrder | "either" | undefined {
  // Nobody writes the month first between points.
  const orders: DateOrder[] = wanted ? [wanted] : /^\d\d?\./.test(texts[0]) ? ["dmy"] : ["dmy", "mdy"];
  if (!wanted && !texts.some((text) => /^\d\d?[-/]\d/.test(text))) orders.length = 1;
  const [first, second] = orders.filter((order) => texts.every((text) => !Number.isNaN(timeOf(text, order))));
  return second && texts.some((text) => timeOf(text, first) !== timeOf(text, second)) ? "either" : first;
}
