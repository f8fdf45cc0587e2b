export interface HeatRange {
  readonly min: number;
  readonly max: number;
}

/** The strongest tint, in percent. Text stays legible on it in both themes. */
const STRONGEST = 62;

/** A cell's background. A range that spans zero gets a colour for each sign; any other runs from clear to red. */
export function heatColor(value: number, { min, max }: HeatRange): string | undefined {
  if (!Number.isFinite(value) || !(min < max)) return undefined;
  // Halving first keeps the widest ranges from overflowing.
  const level = min < 0 && max > 0 ? value / Math.max(-min, max) : (value / 2 - min / 2) / (max / 2 - min / 2);
  const tint = level < 0 ? "var(--gramian-heat-negative)" : "var(--gramian-heat-positive)";
  return `color-mix(in srgb, ${tint} ${(Math.abs(level) * STRONGEST).toFixed(1)}%, transparent)`;
}
