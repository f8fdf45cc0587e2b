/** A cell that takes the checker minutes: each line makes it build a union of 90,000 strings. */
export const SLOW_TO_CHECK = [
  "type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;",
  "type Wide<S extends string> = `${S}${Exclude<Digit, 0>}${Digit}${Digit}${Digit}${Digit}`;",
  ...Array.from({ length: 1000 }, (_, i) => `const wide${i}: Wide<"${i}-"> = "${i}-12345";`),
].join("\n");

const row = (i: number) => `[${Array.from({ length: 350 }, (_, j) => `${i}.${1000 + j}`.slice(0, 7)).join(", ")}]`;

/** Cells that must end promptly. `outcome` is the text of the result, or the name of the error. */
export const ABUSIVE_CELLS = [
  {
    name: "a pasted matrix of 1 MB",
    code: `const pasted = matrix([\n${Array.from({ length: 350 }, (_, i) => row(i)).join(",\n")}]); pasted[7, 349]`,
    outcome: "7.1349",
  },
  { name: "a sum of 5,000 numbers", code: `let one = 1; ${Array(5000).fill("one").join(" + ")}`, outcome: "5000" },
  {
    name: "a sum of 5,000 matrices",
    code: `const I = eye(2); trace(${Array(5000).fill("I").join(" + ")})`,
    outcome: "10000",
  },
  {
    name: "runaway recursion",
    code: "function dive(n: number): number { return dive(n + 1) + 1; } dive(0)",
    outcome: "RangeError",
  },
];
