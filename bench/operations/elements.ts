/** Arithmetic, element-wise functions and reductions. */
import { type Group, type Operation, STREAM, type Variant } from "./operation";

const ALL: Variant[] = ["f32", "c128", "i32", "transposed"];
const REAL: Variant[] = ["f32", "i32", "transposed"];
const each = (names: string, row: (name: string) => Operation): Operation[] => names.split(" ").map(row);

const ARITHMETIC: Group = {
  name: "arithmetic",
  sides: STREAM,
  operations: [
    ["A + B", "A + B", { variants: ALL }],
    ["u - v", "u - v", { variants: ["strided"] }],
    ["2 * A", "2 * A", { variants: ["f32", "transposed"] }],
    ["A / 3", "A / 3"],
    ["-A", "-A"],
    ["A .* B", "A * B", { variants: ALL }],
    ["A ./ (B + 1)", "A / (B + 1)", { variants: ["c128"] }],
    ["u ** 2", "u ** 2"],
    ["A .** B", "A ** B", { variants: ["f32"] }],
    ["u % 0.3", "np.fmod(u, 0.3)"],
    ["A.mulEach(B).divEach(C + 1).powEach(2)", "(A * B / (C + 1)) ** 2"],
    ["2 * A + B .* C - A", "2 * A + B * C - A", { variants: ["f32", "c128", "transposed"] }],
    ["A + A.T", "A + A.T"],
    ["A .- x.T", "A - x", { variants: ["f32", "transposed"] }],
    ["A .* x.asColumn()", "A * x[:, None]"],
    ["Tall .- Tall[0].T", "Tall - Tall[0]"],
    ["x.asColumn() .- y.T", "x[:, None] - y"],
    ["A + x.repeatRows(n) + y.repeatCols(n)", "A + x + y[:, None]"],
    ["A < B", "A < B", { variants: REAL }],
    ["(u >= 0.25) & (u <= 0.75)", "(u >= 0.25) & (u <= 0.75)"],
    ["u.eq(v) | u.ne(0.5)", "(u == v) | (u != 0.5)"],
    ["mask ^ other", "mask ^ other"],
    ["mask.not()", "~mask"],
    ["A.conj()", "A.conj().copy() if A.dtype == float else A.conj()", { variants: ["c128"] }],
    ["A.real() + A.imag()", "A.real + A.imag", { variants: ["c128"] }],
    ["A.equals(A)", "np.array_equal(A, A)"],
    ["A.allClose(A)", "np.allclose(A, A)"],
  ],
};

const NUMPY_NAMES: Record<string, string> = {
  erf: "special.erf",
  erfc: "special.erfc",
  gamma: "special.gamma",
  lgamma: "special.gammaln",
};
const plain = (name: string): Operation => [`${name}(u)`, `${NUMPY_NAMES[name] ?? `np.${name}`}(u)`];

const FUNCTIONS: Group = {
  name: "element-wise functions",
  sides: STREAM,
  operations: [
    ...each("abs sqrt exp log sin tanh", (name) => [
      `${name}(u)`,
      `np.${name}(u)`,
      { variants: ["f32", "c128", "strided"] },
    ]),
    ...each("sign angle floor ceil round trunc isnan isfinite cbrt expm1 log2 log10 log1p cos tan", plain),
    ...each("asin acos atan sinh cosh asinh atanh erf erfc gamma lgamma", plain),
    ["acosh(u + 1)", "np.acosh(u + 1)"],
    ...each("atan2 hypot minimum", (name) => [`${name}(u, v)`, `np.${name}(u, v)`]),
    ["maximum(A, 0.5)", "np.maximum(A, 0.5)", { variants: ["f32"] }],
    ["mod(u, 0.3)", "np.mod(u, 0.3)"],
    ["clip(u, 0.25, 0.75)", "np.clip(u, 0.25, 0.75)"],
    ["where(Mask, A, B)", "np.where(Mask, A, B)", { variants: ["c128", "transposed"] }],
    ["1 ./ (1 + exp(-A))", "1 / (1 + np.exp(-A))", { variants: ["f32"] }],
  ],
};

function alongBoth(name: string, call: (axis: number) => string, variants?: Variant[]): Operation[] {
  return ["col", "row"].map((per, axis) => [`${name}(A, { per: "${per}" })`, call(axis), { variants }]);
}

const REDUCTIONS: Group = {
  name: "reductions",
  sides: STREAM,
  operations: [
    ["sum(A)", "A.sum()", { variants: ALL }],
    ["sum(mask)", "np.count_nonzero(mask)"],
    ["sum((u - v) ** 2)", "np.sum((u - v) ** 2)", { variants: ["strided"] }],
    ...each("mean min max argmin argmax", (name) => [`${name}(u)`, `u.${name}()`, { variants: ["f32", "strided"] }]),
    ["prod(1 + u / N)", "np.prod(1 + u / N)"],
    ["std(u)", "u.std(ddof=1)", { variants: ["c128"] }],
    ["variance(u)", "u.var(ddof=1)"],
    ["any(u > 2)", "(u > 2).any()"],
    ["all(u < 2)", "(u < 2).all()"],
    ["norm(u)", "np.linalg.norm(u)", { variants: ["f32", "c128"] }],
    ["norm(A, 1)", "np.linalg.norm(A, 1)"],
    ["norm(u, Infinity)", "np.linalg.norm(u, np.inf)"],
    ["dot(u, v)", "u @ v", { variants: ["f32", "c128", "strided"] }],
    ["trace(A)", "A.trace()"],
    ["mean(holed, { skipNaN: true })", "np.nanmean(holed)"],
    ["max(holed, { skipNaN: true })", "np.nanmax(holed)"],
    ...alongBoth("sum", (axis) => `A.sum(${axis})`, ALL),
    ...alongBoth("mean", (axis) => `A.mean(${axis})`),
    ...alongBoth("max", (axis) => `A.max(${axis})`, ["f32"]),
    ...alongBoth("argmin", (axis) => `A.argmin(${axis})`),
    ...alongBoth("std", (axis) => `A.std(${axis}, ddof=1)`),
    ...alongBoth("norm", (axis) => `np.linalg.norm(A, axis=${axis})`),
    ...alongBoth("cumsum", (axis) => `A.cumsum(${axis})`),
    ['sum(Tall, { per: "row" })', "Tall.sum(1)"],
    ['mean(Tall, { per: "col" })', "Tall.mean(0)"],
    ['any(Mask, { per: "col" })', "Mask.any(0)"],
    ["cumsum(u)", "u.cumsum()"],
    ["cumprod(1 + u / N)", "np.cumprod(1 + u / N)"],
  ],
};

export const ELEMENT_GROUPS: readonly Group[] = [ARITHMETIC, FUNCTIONS, REDUCTIONS];
