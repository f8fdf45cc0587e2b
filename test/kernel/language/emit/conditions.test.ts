import { expect, test } from "vitest";
import { useNotebook } from "../../../support/notebook";

const notebook = useNotebook();

/** Runs the body as that of a function of two untyped values. */
const calling = (body: string, values: string) =>
  `const less = (p, q) => p < q; function f(a, b) { ${body} } f(${values})`;

test.each([
  ["if (true && a < b) return 1; return 0", "<"],
  ["let done = false; done = a < b; return done ? 1 : 0", "<"],
  ["const holds = (): boolean => a < b; return holds() ? 1 : 0", "<"],
  ["console.assert(a < b); return 1", "<"],
  ["return +(1 < b < 5)", "<"],
])("a comparison of arrays is no condition, though one of numbers is: %s", async (body, culprit) => {
  expect(await notebook.run(calling(body, "1, 2"))).toBe(1);
  const { ename, evalue, fault } = await notebook.fail(calling(body, "vector([1, 3]), vector([2, 2])"));
  expect(`${ename}: ${evalue}`).toMatch(
    /^TypeError: (Cannot use a vector of 2 as a condition|Comparisons do not chain)/,
  );
  expect(fault!.code.slice(fault!.start, fault!.end)).toBe(culprit);
});

test.each([
  ["const m = a < b; if (m) return 1; return 0", "m"],
  ["const m = a < b; while (!m) return 0; return 1", "m"],
  ["const m = a < b, n = a > 5; return +(m || n)", "m"],
  ["const o = { m: a < b }; return +(o.m && true)", "o.m"],
  ["return less(a, b) ? 1 : 0", "less(a, b)"],
  ["let m; if ((m = a < b)) return 1; return 0", "m = a < b"],
  ["const holds: boolean = less(a, b); return holds ? 1 : 0", "less(a, b)"],
  ["const count = (is: boolean) => (is ? 1 : 0), m = a < b; return count(m)", "m"],
  ["return +Boolean(less(a, b))", "less(a, b)"],
  ["return [a].filter((x) => { return less(x, b) }).length", "less(x, b)"],
  ["const m = (a as number | Vector) < 2; return m ? 1 : 0", "m"],
  ["const m = a < b; if (m) return +m; return 0", "m"],
  ["let m = less(a, b), n = 0; while (m) { m = 0; n += { m: 1 }.m; } return n", "m"],
  ["const m = less(a, b); if (!m) a = 0; return +m", "m"],
  ["const m = less(a, b); if (m) { String(m); return 1; } return 0", "m"],
])("any other untyped mask is true, with one warning: %s", async (body, culprit) => {
  expect(await notebook.run(calling(body, "1, 2"))).toBe(1);
  expect(notebook.printed).toBe("");
  await notebook.start(`${calling(body, "vector([1, 3]), vector([2, 2])")}; f(vector([1, 3]), vector([2, 2]))`);
  expect(notebook.printed.split("\n").filter((line) => line.startsWith(`Warning: ${culprit} is a mask`))).toHaveLength(
    1,
  );
});

test("so it is in a local file", async () => {
  notebook.write({ "choose.ts": "export const choose = (c, a, b) => (c ? a : b);" });
  expect(await notebook.run('import { choose } from "./choose"; choose(eye(2) > 0, 1, 2)')).toBe(1);
  expect(notebook.printed).toContain("c is a mask");
});

test.each([
  ["return !a ? 0 : a && a.size", "ones(2)"],
  ["return (a || b).size", "ones(2)"],
  ["return (a || b).size", "ones(2) > 0"],
  ["const none: any = null; return (none || a || b).size", "ones(2) > 0"],
  ["const cache = { a }; if (!cache.a) { cache.a = b; } return cache.a.size", "ones(2) > 0"],
  ["return ((mask?) => (mask ? mask.size : 0))(a)", "ones(2) > 0"],
  ["function count(mask = null) { return mask ? mask.size : 0 } return count(a)", "ones(2) > 0"],
  ["if (a) return sum(where(a, 1, 0)); return 0", "ones(2) > 0"],
  ["const options: any = { a }; return options.a ? sum(options.a) : 0", "ones(2) > 0"],
  ["return !a ? 0 : sum(a)", "ones(2) > 0"],
  ["if (b && a && b.size > a.size) return 2; return 0", "ones(2) > 0"],
  ["if (!a || a.size === 0) return 0; return 2", "ones(2) > 0"],
  ["if (!a) throw new Error('no mask'); return sum(a)", "ones(2) > 0"],
  ["let n = 0; while (a) { n += sum(a); a = null; } return n", "ones(2) > 0"],
  ["return a ? 2 : 0", "new Proxy({}, { get() { throw 1 } })"],
])("a test for a missing value still works: %s of %s", async (body, value) => {
  expect(await notebook.run(calling(body, `${value}, zeros(3)`))).toBe(2);
});

test("an untyped mask may go to a function that takes one", async () => {
  await notebook.run(`
    function count(is: boolean): number;
    function count(is: Vector<number, "bool">): number;
    function count(is) { return sum(is); }`);
  const body = "const m = a < b; return [all(m), any(a < b), sum(where(a < b, a, b)), count(m), count((a < b))]";
  expect(await notebook.run(calling(body, "vector([1, 3]), vector([2, 2])"))).toEqual([false, true, 3, 1, 1]);
});

test.each(["(v) => v > 1", "(v) => { return v > 1; }", "isLarge"])("one's own filter may take %s", async (callback) => {
  await notebook.run(`
    const isLarge = (v: Vector) => v > 1;
    const typed = { filter: (choose: (v: Vector) => Vector<number, "bool">) => sum(choose(vector([1, 2, 3]))) };
    class Untyped { filter(choose) { return sum(choose(vector([1, 2, 3]))); } }`);
  expect(await notebook.run(`[typed.filter(${callback}), new Untyped().filter(${callback})]`)).toEqual([2, 2]);
});

test("a function that tests untyped values can run elsewhere", async () => {
  const code = "const depth = (node) => { let n = 0; while (node) node = node.next, n++; return n }; String(depth)";
  expect(new Function(`return ${await notebook.run(code)}`)()({ next: { next: null } })).toBe(2);
});
