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
