/** Run in a process of its own, against dist/: writes the results of large loops to a file, with their status. */
import { writeFileSync } from "node:fs";
import { serialize } from "node:v8";

const g = require("../../../dist/src");
const { fuse } = require("../../../dist/src/dense/fuse");
const { loopStatus } = require("../../../dist/src/loops/native/status");

const [output, scope] = process.argv.slice(2);
const SPECIAL = [0, -0, 1, -1, 0.5, 2.5, NaN, Infinity, -Infinity, 5e-324, 1e308, -745, 710, 2 ** 31];
const leaf = (operand) => ({ operand });
const node = (op, ...args) => ({ op, args: args.map((arg) => (typeof arg === "number" ? leaf(arg) : arg)) });

g.seed(3);
const [A, B] = [g.randn(331, 203), g.randn(203, 331).T];
const [X, Y] = [A.mul(3), B.mul(3)];
SPECIAL.forEach((x, i) => SPECIAL.forEach((y, j) => (X.set(i, j, x), Y.set(i, j, y))));

/** Arithmetic is compiled once it has done enough work. */
function warmed(work) {
  for (let k = 0; k < 64; k++) work();
  return work();
}

const mixed = node("add", node("mul", 2, 0), node("mulEach", 0, 1));
const exact: Record<string, any> = { mixed: warmed(() => fuse(mixed, "new")(X, Y, 0.1)) };
const close: Record<string, any> = {};
const consistent: Record<string, boolean> = {};

if (scope === "large") for (const name of ["sum", "max"]) g[name](g.ones(2 ** 20));

if (scope === "all") {
  const [K, L] = [A.mul(3e8).astype("i32"), B.mul(3e8).astype("i32")];
  K.set(0, 0, -(2 ** 31));
  const narrow = g.randn(22_400, 5).slice([22_399, -1, -1], [0, 5, 2]);
  const rounding = node(
    "add",
    node("sub", node("round", 0), node("floor", 1)),
    node("mulEach", node("sign", 0), node("sqrt", node("abs", 1))),
  );
  const choice = node(
    "where",
    node("or", node("lt", 0, 1), node("isnan", 1)),
    node("minimum", 0, 1),
    node("divEach", node("angle", 0), node("isfinite", 1)),
  );
  const Z = X.add(Y.mul(g.complex(0, 1)));
  const works = {
    complex: () => fuse(node("divEach", node("mulEach", 0, 1), 0), "new")(Z, Z),
    lines: () => g.concat(g.sum(A, { per: "row" }), g.sum(A, { per: "col" }), g.argmax(X, { per: "col" })),
    single: () => fuse(mixed, "new")(X.astype("f32"), Y.astype("f32"), 0.1),
    integers: () => fuse(node("sub", node("mulEach", 0, 1), node("neg", node("abs", 0))), "new")(K, L),
    rounding: () => fuse(rounding, "new")(X, Y),
    choice: () => fuse(choice, "new")(X, Y),
    narrow: () => narrow.sub(g.vector([1, 2, 3]).repeatRows(22_400)),
    folds: () =>
      g.vector([g.sum(A), g.sum(B), g.min(A), g.max(B), g.max(X), g.min(Y), g.std(B), g.sum(narrow), g.norm(A)]),
  };
  for (const [name, work] of Object.entries(works)) exact[name] = warmed(work);
  for (const name of ["exp", "log", "sin", "erf"]) close[name] = g[name](X);
  Object.assign(close, { pow: X.powEach(Y) });

  // An element's value must not depend on its place in the loop, nor on what is fused around it.
  const tree = node("mulEach", node("exp", node("sin", 0)), node("tanh", 1));
  const stepped = g.exp(g.sin(A)).mulEach(g.tanh(B));
  consistent.fused = fuse(tree, "new")(A, B).equals(stepped);
  consistent.summed = fuse(tree, "sum")(A, B) === g.sum(stepped);
  consistent.moved = g.exp(A.slice([330, 0, -1], [202, 0, -1]).T).equals(g.exp(A).slice([330, 0, -1], [202, 0, -1]).T);
}

const arrays = (results) =>
  Object.fromEntries(Object.entries<any>(results).map(([name, x]) => [name, Float64Array.from(x.toTypedArray())]));
writeFileSync(output, serialize({ exact: arrays(exact), close: arrays(close), consistent, status: loopStatus() }));
