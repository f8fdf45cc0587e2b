import type { Range } from "./options";

/** A place on an axis, from 0 at its start to 1 at its end, and what is written there. */
export interface Tick {
  readonly at: number;
  readonly label: string;
}

export interface Scale {
  /** Where a value lies, from 0 to 1 inside the axis. NaN if it cannot be drawn. */
  place(value: number): number;
  readonly ticks: readonly Tick[];
}

export interface ScaleSettings {
  readonly log?: boolean;
  /** Exact ends. Without them, the extent is widened by `margin` of itself at each end. */
  readonly range?: Range;
  readonly margin?: number;
  /** About how many ticks there is room for. */
  readonly tickCount: number;
  readonly wholeTicks?: boolean;
}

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

export function makeScale(extent: Range, settings: ScaleSettings): Scale {
  const { log, range, tickCount } = settings;
  if (log && range && range[0] <= 0) {
    throw new RangeError(`A logarithmic scale cannot start at ${range[0]}. Its range must be positive.`);
  }
  const [low, high] = range ?? widened(extent, log);
  // Halved, so that the distance between any two doubles is finite.
  const transform = log ? Math.log10 : (value: number): number => value / 2;
  const margin = range ? 0 : (settings.margin ?? 0);
  const start = transform(low);
  const span = transform(high) - start;
  const place = (value: number): number =>
    isDrawable(value, log) ? ((transform(value) - start) / span + margin) / (1 + 2 * margin) : NaN;

  const decades = log ? span : 0;
  const values =
    decades >= 1
      ? logTicks(start - margin * span, start + (1 + margin) * span, tickCount)
      : evenTicks(low, high, settings);
  const inside = values.filter((value) => Math.abs(place(value) - 0.5) <= 0.5 + 1e-9);
  const labels = tickLabels(inside, decades >= 1);
  return { place, ticks: inside.map((value, k) => ({ at: Math.min(Math.max(place(value), 0), 1), label: labels[k] })) };
}

/** An extent that is a point, or no wider than rounding errors, gets some room around it. */
export function widened([low, high]: Range, log: boolean | undefined): Range {
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > Math.max(size * 1e-13, 1e-310)) return [low, high];
  if (log) return [Math.max(low / 10, Number.MIN_VALUE), Math.min(high * 10, Number.MAX_VALUE)];
  const room = size < 1e-300 ? 1 : size / 10;
  return [Math.max(low - room, -Number.MAX_VALUE), Math.min(high + room, Number.MAX_VALUE)];
}

/** The nearest of 1, 2 and 5 times a power of ten. */
export function roundStep(rough: number): number {
  const [digits, power] = rough.toExponential(2).split("e").map(Number);
  return Number(`${digits < 1.5 ? 1 : digits < 3.2 ? 2 : digits < 7 ? 5 : 10}e${power}`);
}

/** `count` steps, without the noise that multiplying leaves in 3 × 0.1. */
export function multipleOf(step: number, count: number): number {
  const [digit, power] = step.toExponential(0).split("e");
  return Number(`${BigInt(count) * BigInt(digit)}e${power}`);
}

function evenTicks(low: number, high: number, { tickCount, wholeTicks }: ScaleSettings): number[] {
  const step = Math.max(roundStep(Math.min(high / tickCount - low / tickCount, 1e308)), wholeTicks ? 1 : 0);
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
