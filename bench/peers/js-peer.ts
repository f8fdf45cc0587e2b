/** Answers the requests of ../engines.ts with one JavaScript library: one JSON line in, one out. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { digestOf } from "../digest";

/* eslint-disable @typescript-eslint/no-explicit-any -- The peers are installed on demand, so their types are absent. */
const [name, folder] = process.argv.slice(2);
const library: any = createRequire(join(folder, "package.json"))(name);
// numpy-ts has a heap of its own, which only finalizers free. Its default size is too small for 4M elements.
library.configureWasm?.({ maxMemory: 2 ** 30 });
const scope: Record<string, any> = Object.assign(globalThis, { np: library, ml: library, math: library });

function nested(values: Float64Array, [rows, cols]: number[]): unknown[] {
  return cols === undefined
    ? [...values]
    : Array.from({ length: rows }, (_, i) => [...values.subarray(i * cols, (i + 1) * cols)]);
}

function load(values: Float64Array, shape: number[]): unknown {
  if (name === "numpy-ts") return library.array(nested(values, shape));
  if (name === "mathjs") return library.matrix(nested(values, shape));
  // ml-matrix has no vectors, and keeps each row in an array of its own: a long one is fastest as a single row.
  const [rows, cols] = shape.length === 2 ? shape : shape[0] === 3 || shape[0] > 10_000 ? [1, shape[0]] : [shape[0], 1];
  return library.Matrix.from1DArray(rows, cols, values);
}

let body: () => void;

const actions: Record<string, (...args: any[]) => unknown> = {
  version: () =>
    `${name} ${JSON.parse(readFileSync(join(folder, "node_modules", name, "package.json"), "utf8")).version}`,
  prepare(inputs: Record<string, [string, number[]]>, setUp: string, code: string) {
    for (const [variable, [path, shape]] of Object.entries(inputs)) {
      scope[variable] = load(new Float64Array(new Uint8Array(readFileSync(path)).buffer), shape);
    }
    new Function(setUp)();
    body = new Function(code) as () => void;
  },
  sample(repeats: number) {
    const start = performance.now();
    for (let k = 0; k < repeats; k++) body();
    return (performance.now() - start) / repeats;
  },
  digest: () => digestOf([scope.result.to1DArray?.() ?? scope.result.toArray?.() ?? scope.result].flat(3)),
};

createInterface({ input: process.stdin }).on("line", (line) => {
  const [action, ...args] = JSON.parse(line) as [string, ...unknown[]];
  const answer = JSON.stringify({ value: actions[action](...args) });
  globalThis.gc?.();
  setTimeout(() => console.log(answer), 10);
});
