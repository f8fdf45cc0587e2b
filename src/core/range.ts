/**
 * What `start:stop:step` stands for in an index. The stop is left out, a negative end counts from the end, and a part
 * that is not written is `undefined`.
 */
export interface IndexRange {
  readonly start?: number;
  readonly stop?: number;
  readonly step?: number;
}

/** Evenly spaced indices, all inside their array. */
export interface Progression {
  readonly start: number;
  readonly count: number;
  readonly step: number;
}

/** Whether the value is a plain object that holds nothing but the parts of a range. */
export function isRange(value: unknown): value is IndexRange {
  if (typeof value !== "object" || value === null) return false;
  if (value.constructor !== Object && Object.getPrototypeOf(value) !== null) return false;
  for (const key in value) if (key !== "start" && key !== "stop" && key !== "step") return false;
  return true;
}

/** The indices of a range along `size` elements, or `undefined` if a part is not whole or an end lies outside. */
export function progressionOf({ start, stop, step = 1 }: IndexRange, size: number): Progression | undefined {
  if (!Number.isInteger(step) || step === 0) return undefined;
  // Going backwards, the place after the last element is the one before the first.
  const lowest = step > 0 ? 0 : -1;
  const highest = size + lowest;
  const from = start === undefined ? (step > 0 ? 0 : highest) : placeOf(start, size, 0, highest);
  const to = stop === undefined ? (step > 0 ? size : -1) : placeOf(stop, size, lowest, highest);
  if (from === undefined || to === undefined) return undefined;
  const count = Math.max(0, Math.ceil((to - from) / step)) | 0;
  return { start: from | 0, count, step: count > 1 ? step | 0 : 1 };
}

function placeOf(end: number, size: number, lowest: number, highest: number): number | undefined {
  if (!Number.isInteger(end)) return undefined;
  const place = end < 0 ? end + size : end;
  return place >= lowest && place <= highest ? place : undefined;
}
