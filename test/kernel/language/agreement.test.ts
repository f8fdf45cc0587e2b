import fc from "fast-check";
import { expect, test } from "vitest";
import * as gramian from "../../../src";
import { Probe } from "./probe";

/** An expression as a cell says it, and the same work done through the library's methods. */
interface Tree {
  code: string;
  run: () => any;
}

const library: any = gramian;
const size = fc.oneof({ weight: 4, arbitrary: fc.constant(2) }, fc.constantFrom(1, 3));
const dtype = fc.constantFrom("bool", "i32", "f32", "f64", "c64", "c128");
const literal = (value: unknown): Tree => ({ code: JSON.stringify(value), run: () => value });
const call = (name: string, ...parts: Tree[]): Tree => ({
  code: `${name}(${parts.map(({ code }) => code).join(", ")})`,
  run: () => library[name](...parts.map(({ run }) => run())),
});
const method = (receiver: Tree, name: string, ...parts: Tree[]): Tree => ({
  code: `${receiver.code}.${name}(${parts.map(({ code }) => code).join(", ")})`,
  run: () => receiver.run()[name](...parts.map(({ run }) => run())),
});

const isArray = (value: any) => value?.shape !== undefined;
const isDense = (value: any) => value instanceof gramian.Matrix || value instanceof gramian.Vector;
const outcomeOf = ({ run }: Tree): { value?: any; error?: Error } => {
  try {
    return { value: run() };
  } catch (error) {
    return { error: error as Error };
  }
};

function binary(left: Tree, operator: string, right: Tree): Tree {
  return {
    code: `(${left.code} ${operator} ${right.code})`,
    run: () => {
      const [a, b] = [left.run(), right.run()];
      return isArray(a) ? a[operator](b) : b[`r${operator}`](a);
    },
  };
}

const ones = (sizes: fc.Arbitrary<number>[]) =>
  fc.tuple(...sizes, dtype).map((parts) => call("ones", ...parts.map(literal)));
const scalar = fc.constantFrom(literal(2), call("complex", literal(1), literal(2)));
const { array } = fc.letrec<{ array: Tree }>((tie) => {
  // Only the outermost operation may fail, so that there is one error to compare.
  const valid = tie("array").filter((tree) => isArray(outcomeOf(tree).value));
  const dense = valid.filter((tree) => isDense(tree.run()));
  const matrix = valid.filter((tree) => tree.run().shape.length === 2);
  const operator = fc.constantFrom("+", "-", "*", "*", "/", "<", ">=");
  const index = fc.integer({ min: -1, max: 2 });
  return {
    array: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        ones([size]),
        ones([size, size]),
        ones([size, size]),
        ones([size, size]).map((M) => method(M, "toSparse")),
      ),
      { weight: 4, arbitrary: fc.tuple(valid, operator, valid).map((parts) => binary(...parts)) },
      fc.tuple(dense, operator, scalar).map((parts) => binary(...parts)),
      fc.tuple(scalar, operator, dense).map((parts) => binary(...parts)),
      valid.map((tree) => binary(tree, "**", literal(2))),
      valid.map((tree) => ({ code: `(-${tree.code})`, run: () => tree.run().neg() })),
      matrix.map((tree) => ({ code: `${tree.code}.T`, run: () => tree.run().T })),
      fc.tuple(dense, index).map(([tree, k]) => ({
        code: `${tree.code}[${k}]`,
        run: () => tree.run().get(k < 0 ? k + tree.run().rows : k),
      })),
      fc
        .tuple(dense, fc.constantFrom("mulEach", "divEach", "assign"), dense)
        .map(([a, name, b]) => method(method(a, "copy"), name, b)),
      fc
        .tuple(fc.constantFrom("abs", "exp", "floor", "sum", "max", "std"), dense)
        .map(([name, tree]) => call(name, tree)),
      fc
        .tuple(fc.constantFrom("hstack", "vstack", "kron", "outer", "lstsq", "maximum"), dense, dense)
        .map((parts) => call(...parts)),
    ),
  };
});

function typeText(value: any): string {
  if (!isArray(value)) return value instanceof gramian.Complex ? "Complex" : typeof value;
  const parameters = [...value.shape, ...(value.dtype === "f64" ? [] : [`"${value.dtype}"`])];
  return `${value.constructor.name}<${parameters.join(", ")}>`;
}

test("the static verdict, wording, shape and element type are the run-time ones", () => {
  const probe = new Probe();
  const seen = { valid: 0, invalid: 0 };
  const withoutHint = (message: string) => message.split(". ")[0].replace(/\.$/, "");
  fc.assert(
    fc.property(
      array.map((tree) => ({ ...tree, toString: () => tree.code })),
      (tree) => {
        const { value, error } = outcomeOf(tree);
        seen[error ? "invalid" : "valid"]++;
        if (!error) return void expect(probe.typeOf(tree.code)).toBe(typeText(value));
        const found = probe.diagnostics(tree.code).map(({ name, message }) => [name, withoutHint(message)]);
        expect(found).toEqual([[error.name, withoutHint(error.message)]]);
      },
    ),
    { seed: 1, numRuns: 500 },
  );
  expect(Math.min(seen.valid, seen.invalid)).toBeGreaterThan(100);
});
