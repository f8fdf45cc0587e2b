/** A number to `digits` significant digits, without trailing zeros. Whole numbers stay exact. */
export function formatNumber(value: number, digits: number = 6): string {
  if (!Number.isFinite(value) || (Number.isInteger(value) && Math.abs(value) < 1e16)) return String(value);
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e15) return value.toExponential(digits - 1).replace(/\.?0*e/, "e");
  return String(Number(value.toPrecision(Math.max(digits, Math.floor(Math.log10(size)) + 1))));
}

export function formatComplex(re: number, im: number, format: (part: number) => string = formatNumber): string {
  return `${format(re)} ${im < 0 ? "-" : "+"} ${format(Math.abs(im))}i`;
}
