import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { answerGridRequest } from "../../../kernel/runtime/display/grid-requests";
import { answerVariablesRequest } from "../../../kernel/runtime/variables/requests";
import { findFlaws, listEntries } from "../../../labextension/src/variables/listing";
import { bytesText, pathText } from "../../../labextension/src/variables/rows";
import { Array2D, complex, matrix, sparse, vector, zeros } from "../../../src";

const askAbout = (variables: object) => async (query) =>
  answerVariablesRequest(query, () => Object.entries(variables)) as any;

/** What the panel ends up showing. */
async function listed(variables: object, ...unfolded: string[][]) {
  const ask = askAbout(variables);
  const entries = await listEntries(ask, new Set(unfolded.map((path) => JSON.stringify(path))));
  for (const entry of entries) if (entry.row.flaws === "unknown") await findFlaws(ask, entry);
  return entries;
}

const disposed = zeros(200, 200);
disposed.dispose();

test.each([
  [matrix([[1, 2.5]], "f32"), { kind: "Matrix", shape: "1×2", elements: "f32", bytes: 8, preview: "[[1, 2.5]]" }],
  [vector([complex(1, -Infinity)]), { shape: "1", elements: "c128", bytes: 16, flaws: { nan: 0, infinite: 1 } }],
  [
    sparse(2, 2, [[1, 0, NaN]]),
    { kind: "SparseMatrix", preview: "[[·, ·], [NaN, ·]]", flaws: { nan: 1, infinite: 0 } },
  ],
  [Array2D.from([["a", NaN]]), { shape: "1×2", preview: '[["a", NaN]]', flaws: { nan: 1, infinite: 0 }, isGrid: true }],
  [new Float32Array([Infinity]), { kind: "Float32Array", elements: "f32", bytes: 4, flaws: { nan: 0, infinite: 1 } }],
  [[1, NaN], { kind: "Array", shape: "2", elements: "number", flaws: { nan: 1, infinite: 0 }, hasMembers: true }],
  [new Map([["k", zeros(2, 3)]]), { kind: "Map", shape: "1", preview: '{ "k": 2×3 }' }],
  [disposed, { kind: "Matrix", preview: "disposed" }],
  [null, { kind: "null", preview: "null" }],
  [Object.create(null), { kind: "Object", preview: "{}" }],
  [Symbol("s"), { kind: "symbol", preview: "Symbol(s)" }],
])("value %# is described", async (value, row) => {
  expect((await listed({ value }))[0].row).toMatchObject(row);
});

test("none of the user's code runs", async () => {
  const spy = vi.fn();
  const proxy = new Proxy({}, new Proxy({}, { get: () => spy }));
  class Sly extends Map {
    static override get name() {
      return spy();
    }
    override get size() {
      return spy();
    }
    override entries = spy;
    override get [Symbol.toStringTag]() {
      return spy();
    }
  }
  class Table extends Array2D<number> {
    override get rows() {
      return spy();
    }
  }
  const members = { toString: spy, toJSON: spy, [Symbol.for("nodejs.util.inspect.custom")]: spy };
  const variables = {
    proxy,
    heir: Object.create(proxy),
    record: Object.defineProperty(members, "getter", { get: spy, enumerable: true }),
    list: Object.defineProperty([0, proxy], 0, { get: spy }),
    map: new Sly([[proxy, proxy]]),
    error: Object.defineProperty(new Error(), "message", { get: spy }),
    table: new Table(),
    Sly,
  };
  spy.mockClear();
  const entries = await listed(variables, ...Object.keys(variables).map((name) => [name]));
  for (const { path } of entries) {
    for (const action of ["preview", "grid"]) expect((await askAbout(variables)({ action, path })).status).toBe("ok");
  }
  expect(entries.map(({ path }) => pathText(path))).toEqual(
    expect.arrayContaining(["record.getter", "list[0]", "map[#0]"]),
  );
  expect(spy).not.toHaveBeenCalled();
});

test("flaws are counted exactly in any view, however many slices it takes", async () => {
  // A clock that jumps ends every slice at its first chance.
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 10));
  const place = fc.tuple(fc.nat(149), fc.nat(199), fc.constantFrom(NaN, Infinity, -Infinity));
  const property = fc.asyncProperty(
    fc.array(place, { minLength: 1 }),
    fc.nat(20),
    fc.boolean(),
    async (places, margin, flip) => {
      const whole = zeros(150, 200);
      for (const [i, j, value] of places) whole.set(i, j, value);
      const block = whole.block(margin, 1, 150 - margin, 199);
      const elements = block.toArray().flat();
      const nan = elements.filter(Number.isNaN).length;
      const infinite = elements.filter((x) => !Number.isFinite(x)).length - nan;
      const [{ row }] = await listed({ view: flip ? block.T : block });
      expect(row.flaws ?? { nan: 0, infinite: 0 }).toEqual({ nan, infinite });
    },
  );
  await fc.assert(property, { seed: 18, numRuns: 20 });
  const many = Object.fromEntries(Array.from({ length: 1000 }, (_, k) => [`v${999 - k}`, k]));
  expect((await askAbout(many)({ action: "list", path: [], from: 0 })).next).toBe(1);
  expect((await listed(many)).map(({ row }) => row.name)).toEqual(Object.keys(many).reverse());
  clock.mockRestore();
});

test("a long list is cut short, and says by how much", async () => {
  const entries = await listed({ list: Array(250).fill(0) }, ["list"]);
  expect([entries.length, entries.at(-1).omitted]).toEqual([201, 50]);
});

test("a variable's grid reads the value as it is now", async () => {
  const big = zeros(1000, 1000);
  const { grid } = await askAbout({ big })({ action: "grid", path: ["big"] });
  big.set(999, 999, 5);
  const area = { top: 999, left: 999, rows: 1, cols: 1 };
  const { buffers } = answerGridRequest({
    version: 1,
    action: "window",
    id: grid.id,
    arrangement: { filters: [] },
    area,
  });
  expect(Buffer.from(buffers[1]).readDoubleLE()).toBe(5);
});

test("a faulty request is refused, and a name that has gone is missing", async () => {
  expect(await askAbout({})({ action: "list", path: "A", from: 0 })).toMatchObject({ status: "error" });
  expect(await askAbout({})({ action: "preview", path: ["A"] })).toEqual({ status: "missing" });
});

test("memory is given to three digits", () => {
  expect([0, 999, 999_999, 9_600_000, 8e8].map(bytesText)).toEqual(["0 B", "999 B", "1 MB", "9.6 MB", "800 MB"]);
});
