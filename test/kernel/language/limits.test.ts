import { expect, test } from "vitest";
import { Probe, VALUES } from "./probe";

const probe = new Probe([VALUES]);
const repeated = (count: number, text: string, separator: string) => Array(count).fill(text).join(separator);

test("a large literal keeps its shape, and is still checked", () => {
  const row = `[${repeated(40, "-1.5", ",")}]`;
  expect(probe.typeOf(`matrix([${repeated(30, row, ",")}], "f32")`)).toBe('Matrix<30, 40, "f32">');
  expect(probe.typeOf(`vector([${repeated(20_000, "1", ",")}])`)).toBe("Vector<20000>");
  expect(probe.diagnostics(`matrix([${repeated(30, row, ",")}, [1]])`)[0].name).toBe("DimensionError");
  expect(probe.typeOf(`((t: number[]) => t)([${repeated(300, "1", ",")}])`)).toBe("number[]");
});

test("a long sum keeps its type, and an error in it keeps its place", () => {
  const terms = repeated(250, "x", " + ");
  expect(probe.typeOf(`${terms} + z`)).toBe('Vector<3, "c128">');
  expect(probe.typeOf(`${repeated(250, "1", " + ")} + x`)).toBe("Vector<3>");
  expect(probe.errors(`${terms} - y + ${terms}`)).toEqual([expect.stringMatching(/^‹-› DimensionError/)]);
});

test("many rejections are all reported", () => {
  expect(probe.errors(repeated(40, "x * new Date()", ";"))).toHaveLength(40);
});

test("a long search is given up, and the session goes on", () => {
  const options = { timeLimit: 2000 };
  const hurried = new Probe([], options);
  const search = `
    type Orders<T, U = T> = [T] extends [never] ? [] : T extends T ? [T, ...Orders<Exclude<U, T>>] : never;
    ${Array.from({ length: 50 }, (_, k) => `let p${k}: Orders<"${k}" | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10>;`).join("")}`;
  hurried.session.commit({ code: "const kept = 'text'" });
  expect(hurried.errors(search)).toEqual([expect.stringContaining("Checking was given up")]);
  expect(hurried.errors("const n: typeof kept = 'text'")).toEqual([]);
});

test("cancelled work throws, and the session goes on", () => {
  let isCancelled = false;
  const cancellable = new Probe(["const A = eye(2)"], { isCancelled: () => isCancelled });
  isCancelled = true;
  expect(() => cancellable.errors("A * A")).toThrow("cancelled");
  isCancelled = false;
  expect(cancellable.typeOf("A * A")).toBe("Matrix<2, 2>");
});

test("types outlive the checker that worked them out, through a long chain of cells", () => {
  const chained = new Probe(["const v0 = vector([1, 2]); const g = (M: Matrix<2, 2> | SparseMatrix<2, 2>) => M * v0"]);
  for (let k = 0; k < 400; k++) chained.commit(`const v${k + 1} = -v${k}`);
  Reflect.get(chained.session, "workspace").discardChecker();
  expect(chained.typeOf("v400 + g(eye(2))")).toBe("Vector<2>");
});
