import { roundStep } from "./round-numbers";

const [SECOND, MINUTE, HOUR, DAY] = [1e3, 6e4, 36e5, 864e5];
const MONTH = 30.44 * DAY;
const FIXED_STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 4, 7, 14].map((count) => count * DAY),
];
/** Weeks start on a Monday, as 5 January 1970 was. */
const FIRST_MONDAY = 4 * DAY;
const LAST_TIME = 8.64e15;

/** A moment in UTC, as far as its last part that is not zero: `2024-03-05`, `2024-03-05 14:30`. */
export function dateText(time: number): string {
  if (!(Math.abs(time) <= LAST_TIME)) return "no date";
  const [day, clock] = new Date(time).toISOString().slice(0, -1).split("T");
  return time % DAY === 0 ? day : `${day} ${clock.replace(/(:00)?\.000$/, "")}`;
}

/** About `count` round moments that cover `low` to `high`, with their labels. */
export function dateTicks(low: number, high: number, count: number): [time: number, label: string][] {
  if (Math.max(-low, high) > LAST_TIME) return [];
  const rough = (high - low) / count;
  const step = FIXED_STEPS.find((candidate) => candidate >= 0.8 * rough);
  if (step === undefined) return monthTicks(low, high, rough / MONTH);
  const origin = step % (7 * DAY) === 0 ? FIRST_MONDAY : 0;
  const first = Math.ceil((low - origin) / step) * step + origin;
  return Array.from({ length: Math.floor((high - first) / step) + 1 }, (_, k) => {
    const [day, clock] = dateText(first + k * step).split(" ");
    return [first + k * step, clock === undefined ? day : k === 0 ? `${day} ${clock}` : clock];
  });
}

function monthTicks(low: number, high: number, rough: number): [number, string][] {
  const step = [1, 2, 3, 6].find((months) => months >= 0.8 * rough) ?? 12 * Math.max(1, roundStep(rough / 12));
  const monthOf = (time: number): number => 12 * new Date(time).getUTCFullYear() + new Date(time).getUTCMonth();
  const first = Math.ceil(monthOf(low) / step) * step;
  return Array.from({ length: Math.floor((monthOf(high) - first) / step) + 1 }, (_, k) => {
    const time = new Date(0).setUTCFullYear(0, first + k * step, 1);
    return [time, dateText(time).slice(0, step < 12 ? -3 : -6)];
  });
}
