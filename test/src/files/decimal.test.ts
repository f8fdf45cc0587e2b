import fc from "fast-check";
import { expect, it } from "vitest";
import { NO_NUMBER, POINT, scanNumber } from "../../../src/files/io/decimal";

function scanned(text: string) {
  const target = new Float64Array(1);
  const end = scanNumber(Buffer.from(`${text}\n`), 0, POINT, target, 0);
  return end !== NO_NUMBER && (end < 0 ? ~end : end) === text.length ? target[0] : undefined;
}
const agrees = (text: string) => Object.is(scanned(text), Number(text));

it.each([
  "-0",
  "999999999",
  "4294967297",
  "0.0000000001",
  "9007199254740993",
  "9007199254740995",
  "1e23",
  "8.41e21",
  "2.2250738585072011e-308",
  "2.4703282292062328e-324",
  "1.7976931348623159e308",
  "1.00000000000000011102230246251565404236316680908203126",
  `0.${"0".repeat(400)}1e401`,
  "0e999999999999",
])("rounds %s as Number does", (text) => {
  expect(scanned(text)).toBe(Number(text));
});

it.each(["", "-", ".", "e5", "1e", "1e+", "--1", "1.2.3", "1_000"])("does not take %j for a number", (text) => {
  expect(scanned(text)).toBeUndefined();
});

it("rounds any digits, at any exponent, as Number does", () => {
  const digits = fc.bigInt({ min: 0n, max: 10n ** 21n });
  const text = fc
    .tuple(digits, fc.nat(21), fc.nat(21), fc.option(fc.integer({ min: -330, max: 310 }), { freq: 2 }))
    .map(([all, length, point, power]) => {
      const kept = String(all).slice(0, length + 1);
      return `-${kept.slice(0, point)}.${kept.slice(point)}${power === null ? "" : `e${power}`}`;
    });
  fc.assert(fc.property(text, agrees), { seed: 1, numRuns: 50_000 });
});

it("rounds ties, and their neighbours, as Number does", () => {
  const odd = fc.bigInt({ min: 2n ** 52n, max: 2n ** 53n - 1n }).map((half) => 2n * half + 1n);
  fc.assert(
    fc.property(odd, fc.bigInt({ min: 0n, max: 3n }), fc.bigInt({ min: -1n, max: 1n }), (tie, halvings, nudge) =>
      agrees(`${tie * 5n ** halvings + nudge}e-${halvings}`),
    ),
    { seed: 1, numRuns: 20_000 },
  );
});
