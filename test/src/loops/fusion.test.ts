import fc from "fast-check";
import { expect, test } from "vitest";
import * as gramian from "../../../src";
import { fuse } from "../../../src/dense/fuse";
import { ELEMENT_FUNCTIONS, REDUCTIONS } from "../../../src/functions/catalogue";
import { elements, floats, matrices, SEEDED, shapes, snapshot } from "../../support/arrays";

const OPERANDS = 4;
const REFLECTED = { add: "r+", sub: "r-", mul: "r*", div: "r/", pow: "r**", lt: "r<", le: "r<=", gt: "r>", ge: "r>=" };
const functionsOf = (count) => [...ELEMENT_FUNCTIONS].filter(([, { arity }]) => arity === count).map(([name]) => name);
const BINARY = [...Object.keys(REFLECTED), ..."mulEach divEach powEach eq ne and or xor".split(" "), ...functionsOf(2)];
const UNARY = [..."neg not conj real imag".split(" "), ...functionsOf(1)];

const leaves = (count) => fc.nat(count - 1).map((operand) => ({ operand }));

/** The first three operands are arrays, and the last is a scalar. Every operation has an array beneath it. */
function trees(depth): fc.Arbitrary<any> {
  const array = depth === 1 ? leaves(OPERANDS - 1) : fc.oneof(leaves(OPERANDS - 1), trees(depth - 1));
  const scalar = fc.constant({ operand: OPERANDS - 1 });
  const node = (ops, ...args) => fc.record({ op: fc.constantFrom(...ops), args: fc.tuple(...args) });
  return fc.oneof(
    node(UNARY, array),
    node(BINARY, array, fc.oneof(array, scalar)),
    node(["add", "sub", "mulEach"], array, array),
    node(Object.keys(REFLECTED), scalar, array),
    node(["clip"], array, fc.oneof(array, scalar), fc.oneof(array, scalar)),
    node(["where"], node(["gt", "eq"], array, scalar), array, fc.oneof(array, scalar)),
  );
}

function stepByStep(tree, operands) {
  if ("operand" in tree) return operands[tree.operand];
  const [first, ...rest] = tree.args.map((arg) => stepByStep(arg, operands));
  if (ELEMENT_FUNCTIONS.has(tree.op)) return gramian[tree.op](first, ...rest);
  return first.dtype ? first[tree.op](...rest) : rest[0][REFLECTED[tree.op]](first);
}

const scalars = fc.oneof(floats, fc.constant(2), floats, elements("c128"));
const operandLists = fc.tuple(shapes, fc.boolean()).chain(([[rows, cols], asVectors]) => {
  const array = matrices(rows, cols).map((A) => (asVectors && rows > 0 ? A.row(0) : A));
  return fc.tuple(array, array, array, scalars);
});

const optionSets = fc.constantFrom<any>(undefined, { per: "row" }, { per: "col" });

test("a fused loop gives exactly the step-by-step result, or declines", () => {
  let fused = 0;
  const sinks = fc.oneof(fc.constant("new"), fc.constantFrom(...REDUCTIONS.keys()));
  fc.assert(
    fc.property(trees(3), operandLists, sinks, optionSets, (tree, operands, sink, wanted) => {
      const isPlain = sink === "new" || (wanted?.per && operands[0].kind === "vector");
      const options = isPlain ? undefined : wanted;
      const loop = fuse(tree, sink, options);
      const result = loop(...operands);
      expect(loop.accepts(...operands)).toBe(result !== undefined);
      if (result === undefined) return;
      fused++;
      const stepped = stepByStep(tree, operands);
      expect(snapshot(result)).toEqual(snapshot(sink === "new" ? stepped : gramian[sink](stepped, options)));
    }),
    { ...SEEDED, numRuns: 1500 },
  );
  expect(fused).toBeGreaterThan(700);
});

test("a fused assignment is safe when its target overlaps its operands", () => {
  const views = [
    (A) => A.block(0, 0, 6, 6),
    (A) => A.block(0, 0, 6, 6).T,
    (A) => A.block(1, 1, 6, 6),
    (A) => A.slice([5, -1, -1], [0, 6]),
    (A) => A.row(2).block(0, 6).repeatRows(6),
  ];
  const view = fc.constantFrom(...views);
  let fused = 0;
  fc.assert(
    fc.property(
      trees(2),
      matrices(7, 7, ["f64", "f32", "c128"]),
      fc.tuple(view, view, view),
      floats,
      (tree, A, chosen, scalar) => {
        const before = A.copy();
        const operandsIn = (whole) => [...chosen.map((pick) => pick(whole)), scalar];
        if (fuse(tree, "assign")(...operandsIn(A)) !== undefined) {
          fused++;
          operandsIn(before)[0].assign(stepByStep(tree, operandsIn(before)).copy());
        }
        expect(snapshot(A)).toEqual(snapshot(before));
      },
    ),
    SEEDED,
  );
  expect(fused).toBeGreaterThan(100);
});

test("one site follows its operands from type to type, and declines a mismatch", () => {
  const { vector, matrix } = gramian;
  const power = fuse({ op: "pow", args: [{ operand: 0 }, { operand: 1 }] }, "new");
  const results: any[] = [power(vector([3]), 2), power(vector([3]), 3), power(vector([3], "f32"), 2)];
  expect(results.map((v) => [v.dtype, v.get(0)])).toEqual([
    ["f64", 9],
    ["f64", 27],
    ["f32", 9],
  ]);
  expect([power(matrix([[3]]), 2), power(3, 2), power(vector([3]), "2")]).toEqual([undefined, undefined, undefined]);
});
