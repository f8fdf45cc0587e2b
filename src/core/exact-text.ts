// The grid's exports use this too, in the browser, so it imports nothing.

/** A short text that reads back as the same double, negative zero included. */
export function exactText(value: number): string {
  // `String` would end in zeros that are not the integer's own digits. Past 64 bits, pandas reads digits as an object.
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER)
    return Math.abs(value) < 2 ** 63 ? value.toFixed(0) : value.toExponential();
  return Object.is(value, -0) ? "-0" : String(value);
}
