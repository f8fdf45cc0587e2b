import { oneLine } from "../markup";
import { shownText } from "../sheet/cell-text";
import { dateText, dateTicks } from "./dates";
import { multipleOf, roundStep } from "./round-numbers";
import type { Axis, Range } from "./scene";

/** A place on an axis, from 0 at its start to 1 at its end, and what is written there. */
export interface Tick {
  readonly at: number;
  readonly label: string;
}

export interface Scale {
  /** Where a value lies, from 0 to 1 inside the axis. NaN if it cannot be drawn. */
  place(value: number): number;
  valueAt(place: number): number;
  /** A value in words, for the reader who points at it. */
  describe(value: number): string;
  /** About `count` ticks, and at least two where there are two to give. */
  ticks(count: number): Tick[];
}

const MAX_NAME_LENGTH = 24;
const MAX_NAMED_TICKS = 60;

export function isDrawable(value: number, log: boolean | undefined): boolean {
  return Number.isFinite(value) && (!log || value > 0);
}

/** The least and greatest values that can be drawn, if there are any. */
export function dataRangeOf(runs: readonly ArrayLike<number>[], log: boolean | undefined): Range | undefined {
  let low = Infinity;
  let high = -Infinity;
  for (const values of runs) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!isDrawable(value, log)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : undefined;
}

/** The scale of an axis, or of the part `window` of it. */
export function makeScale(axis: Axis, [from, to]: Range = [0, 1]): Scale {
  const { log, ends, room: [below, above] = [0, 0], reversed } = axis;
  // Halved, so that the distance between any two doubles is finite.
  const transform = log ? Math.log10 : (value: number): number => value / 2;
  const start = transform(ends[0]);
  const span = transform(ends[1]) - start;
  const [whole, width] = [1 + below + above, to - from];
  const place = (value: number): number => {
    if (!isDrawable(value, log)) return NaN;
    const along = ((transform(value) - start) / span + below) / whole;
    return ((reversed ? 1 - along : along) - from) / width;
  };
  const valueAt = (where: number): number => {
    const along = reversed ? 1 - (from + where * width) : from + where * width;
    const transformed = start + (along * whole - below) * span;
    const value = log ? Math.max(10 ** transformed, Number.MIN_VALUE) : 2 * transformed;
    return Math.min(Math.max(value, -Number.MAX_VALUE), Number.MAX_VALUE);
  };
  const [low, high] = [valueAt(reversed ? 1 : 0), valueAt(reversed ? 0 : 1)];
  const isInside = (value: number): boolean => Math.abs(place(value) - 0.5) <= 0.5 + 1e-9;
  // Enough digits to tell one pixel from the next.
  const digits = log ? 6 : 4 + Math.ceil(Math.log10(Math.max(-low, high) / (high - low)));
  return {
    place,
    valueAt,
    describe: (value) =>
      axis.kind === "dates" ? dateText(value) : numberText(value, Math.min(Math.max(digits || 0, 6), 17)),
    ticks(count) {
      let found = labelledValues(axis, [low, high], count, isInside);
      for (let more = 1.5; found.length < 2 && more < 6; more *= 1.5) {
        found = labelledValues(axis, [low, high], count * more, isInside);
      }
      return found.map(([value, label]) => ({ at: Math.min(Math.max(place(value), 0), 1), label }));
    },
  };
}

export function numberText(value: number, digits: number = 6): string {
  return shownText(value, undefined, digits).replace(/^-/, "−");
}

function labelledValues(
  { log, kind, names }: Axis,
  [low, high]: Range,
  count: number,
  isInside: (value: number) => boolean,
): [value: number, label: string][] {
  if (!(high - low > Math.max(Math.max(-low, high) * 1e-14, 1e-315))) return [];
  if (kind === "dates") return dateTicks(low, high, count).filter(([value]) => isInside(value));
  if (names) {
    const indices = evenTicks(low, high, MAX_NAMED_TICKS, true).filter((k) => isInside(k) && k in names);
    return indices.map((k) => [k, oneLine(names[k], MAX_NAME_LENGTH)]);
  }
  const hasDecades = log === true && high / low >= 10;
  const values = hasDecades
    ? logTicks(Math.log10(low), Math.log10(high), count)
    : evenTicks(low, high, count, kind === "whole");
  const inside = values.filter(isInside);
  return tickLabels(inside, hasDecades).map((label, k) => [inside[k], label]);
}

/** An extent that is a point, or no wider than rounding errors, gets some room around it. */
export function widened([low, high]: Range, log: boolean | undefined): Range {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > Math.max(size * 1e-13, 1e-310)) return [low, high];
  if (log) return [Math.max(low / 10, Number.MIN_VALUE), Math.min(high * 10, Number.MAX_VALUE)];
  const room = size < 1e-300 ? 1 : size / 10;
  return [Math.max(low - room, -Number.MAX_VALUE), Math.min(high + room, Number.MAX_VALUE)];
}

export function evenTicks(low: number, high: number, count: number, whole: boolean): number[] {
  const step = Math.max(roundStep(Math.min(high / count - low / count, 1e308)), whole ? 1 : 0);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, k) => multipleOf(step, first + k));
}

function logTicks(start: number, end: number, count: number): number[] {
  const step = Math.max(1, roundStep((end - start) / count));
  const digits = 2.5 * (end - start) <= count || end - start < 2 ? [1, 2, 5] : [1];
  const ticks: number[] = [];
  for (let power = Math.floor(start / step) * step; power <= end + 1e-9; power += step) {
    ticks.push(...digits.map((digit) => Number(`${digit}e${power}`)));
  }
  return ticks;
}

/** All labels of an axis are in one style. */
function tickLabels(values: readonly number[], log: boolean): string[] {
  const sizes = values.filter((value) => value !== 0).map(Math.abs);
  const isPlain = Math.max(...sizes) < (log ? 1e5 : 1e7) && Math.min(...sizes) >= 1e-4;
  const digitsOf = (value: number): string => value.toExponential().replace(/^-|\.|e.*/g, "");
  // Years and timestamps have too many digits for an exponent to shorten them.
  const isLong =
    Math.max(...sizes) < 1e15 && Math.min(...sizes) >= 1 && sizes.some((size) => digitsOf(size).length > 4);
  return values.map((value) =>
    (isPlain || isLong || value === 0 ? String(value) : value.toExponential().replace(/e\+0$|\+/, "")).replaceAll(
      "-",
      "−",
    ),
  );
}
