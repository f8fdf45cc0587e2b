import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { answerGridRequest } from "../../../kernel/runtime/display/grid-requests";
import * as p from "../../../kernel/runtime/plots";
import { pngAddress } from "../../../kernel/runtime/plots/png";
import * as g from "../../../src";
import { decodeScene, type SavedScene } from "../../../wire/drawing/codec";
import { drawScene, readScene } from "../../../wire/drawing/draw";
import { Frame } from "../../../wire/drawing/frame";
import type { Drawing, Reading } from "../../../wire/drawing/scene";
import { PICTURE_MIME_TYPE } from "../../../wire/picture";
import { WIRE_VERSION } from "../../../wire/version";
import { drawn, pixelsOf, stretchesOf, warnings } from "../../support/pictures";

const sceneOf = (draw: () => void) => decodeScene(drawn(draw).saved as SavedScene);
const frameOf = (draw: () => void) => new Frame(sceneOf(draw).panels[0], {}, pngAddress);
const ask = <Reply>(query: object) => answerGridRequest({ version: WIRE_VERSION, ...query }).content as Reply;

/** What the pointer is told at a place in the data. */
function readingAt(draw: () => void, x: number, y: number) {
  const [scene, frame] = [sceneOf(draw), frameOf(draw)];
  return readScene(scene, [], 0, frame.across(x), frame.down(y)).lines;
}

const side = g.linspace(-2, 2, 21);

describe("figure", () => {
  it("puts layers on one pair of axes, each in its own colour, with one legend", () => {
    const { svg, saved, summary } = drawn(() =>
      p.figure(() => {
        p.scatter([0, 1], [0, 2], { name: "data" });
        p.plot([1, 4], [2, 8], { name: "fit", dash: "dashed" });
        p.plot([0, 4], [1, 1]);
      }),
    );
    expect(saved.layout.panels.map(({ legend }) => legend.map(({ name }) => name))).toEqual([["data", "fit"]]);
    expect(svg).toContain(`M${stretchesOf(svg, "#e8791e")[0][0].join(" ")}h0`);
    expect(svg).toMatch(/stroke="#e8791e"[^>]*stroke-dasharray/);
    expect(summary).toMatch(/scatter plot of 2 points \(data\), and line plot/);
  });

  it("draws one call as that call alone does, and keeps the data as it was at each call", () => {
    expect(drawn(() => p.figure(() => p.plot([1, 3]), { title: "T" })).svg).toBe(
      drawn(() => p.plot([1, 3], { title: "T" })).svg,
    );
    const A = g.zeros(2, 2);
    const { panels } = sceneOf(() => p.subplots([1, 2].map((k) => () => (p.heatmap(A.fill(k)), p.plot(A.col(0))))));
    expect(panels.map(({ layers: [heat, line] }: any) => [heat.channels[0].values[0], line.y[0]])).toEqual([
      [1, 1],
      [2, 2],
    ]);
  });

  it("is closed by an error, so that the next plot shows", () => {
    expect(() => p.figure(() => p.plot([1], [1, 2]))).toThrow(g.DimensionError);
    expect(drawn(() => p.plot([1])).summary).toBe("[line plot of 1 point]");
  });

  it("makes a unit as long on both axes, whatever the data and the size", () => {
    const length = fc.double({ min: 1e-3, max: 1e3, noNaN: true });
    const pixels = fc.option(fc.integer({ min: 100, max: 900 }), { nil: undefined });
    const law = fc.property(length, length, pixels, pixels, (a, b, width, height) => {
      const frame = frameOf(() => p.plot([0, a], [0, b], { equal: true, width, height }));
      expect((frame.across(1) - frame.across(0)) / (frame.down(0) - frame.down(1))).toBeCloseTo(1, 6);
      expect(frame.contains(frame.across(a), frame.down(b))).toBe(true);
    });
    fc.assert(law, { seed: 1, numRuns: 40 });
  });
});

it("subplots lines pictures up without overlap", () => {
  const four = () => [1, 1e6, 1, 1].forEach((k) => p.plot({ [`${k}`]: [0, k] }));
  const [a, b, c, d] = drawn(() => p.subplots(four)).saved.layout.panels;
  expect([a.top, c.top, a.left, b.left]).toEqual([b.top, d.top, c.left, d.left]);
  expect(b.left - b.margins.left).toBeGreaterThan(a.legend[0].left + a.legend[0].width);
  expect(new Set(drawn(() => p.subplots(four, { rows: 1 })).saved.layout.panels.map(({ top }) => top)).size).toBe(1);
});

describe("series", () => {
  it("may have the name of a style", () => {
    const v = g.vector([1, 2]);
    expect(drawn(() => p.plot(v, { size: v, color: [3, 4] })).summary).toContain("2 series (size, color)");
    expect(drawn(() => p.plot([v, v], { color: ["red", "#0f0"] })).svg).toContain('stroke="#00ff00"');
  });

  it("are split by labels, and shaded by numbers", () => {
    const [points, table] = [g.randn(3, 2), g.Array2D.from([["b"], ["a"], ["b"]])];
    expect(sceneOf(() => p.scatter(points, { color: table.col(0) })).panels[0].legend).toEqual(["a", "b"]);
    expect(sceneOf(() => p.scatter(points, { color: g.vector([2, 10, 2], "i32") })).panels[0].legend).toEqual([
      "2",
      "10",
    ]);
    const shaded = () => p.scatter([0, 1], [0, 1], { color: [5, 7], colorLabel: "age" });
    expect(drawn(shaded).svg).toMatch(/#7d4bd1[^]*#dcb20c/);
    expect(readingAt(shaded, 1, 1)).toEqual(["x: 1", "y: 1", "age: 7"]);
  });

  it.each([
    ["2001-01-01", "2020-01-01", "2010"],
    ["2024-01-10", "2024-12-01", "2024-07"],
    ["2024-03-01", "2024-03-06", "2024-03-04"],
    ["2024-03-01T08:00Z", "2024-03-01T13:00Z", "12:00"],
  ])("from %s to %s have a tick at %s", (from, to, tick) => {
    const draw = () => p.plot([new Date(from), null, new Date(to)], [1, 2, 3]);
    expect(drawn(draw).texts).toContain(tick);
    expect(readingAt(draw, Date.parse(to), 3)[0]).toBe(`x: ${to.replace("T", " ").replace("Z", "")}`);
  });
});

describe("each kind of picture", () => {
  it("bar piles each sign on its own side", () => {
    const draw = () => p.bar(["u", "v"], { a: [1, 2], b: [3, -1], c: [1, 5] }, { stacked: true });
    expect([readingAt(draw, 0, 4.5), readingAt(draw, 1, -0.5)]).toEqual([
      ["c", "x: u", "y: 1"],
      ["b", "x: v", "y: −1"],
    ]);
    expect(frameOf(draw).panel.y.ends).toEqual([-1, 7]);
    expect(drawn(() => p.bar(g.rand(1e5))).size).toBeLessThan(100_000);
  });

  it("contour draws a circle as one closed line, however its grid is given", () => {
    const bowl = (x: number, y: number) => x * x + y * y;
    const options = { levels: [1], color: "blue" };
    const [{ svg }, frame] = [drawn, frameOf].map((read) => read(() => p.contour(side, side, bowl, options))) as [
      any,
      Frame,
    ];
    const [loop, ...others] = stretchesOf(svg);
    expect([others, loop.at(-1)]).toEqual([[], loop[0]]);
    for (const [x, y] of loop) expect(Math.hypot(...frame.valuesAt(x, y))).toBeCloseTo(1, 1);
    const [X, Y] = [g.Matrix.from(21, 21, (_, j) => side.get(j)), g.Matrix.from(21, 21, (i) => side.get(20 - i))];
    const slope = (x: number, y: number) => x + 3 * y;
    expect(drawn(() => p.contour(X, Y, X.add(Y.mul(3)))).svg).toBe(drawn(() => p.contour(side, side, slope)).svg);
  });

  it("arrows, quiver and planeMap tell their vectors", () => {
    expect(readingAt(() => p.arrows({ u: [1, 2] }, { from: [1, 1] }), 2, 3)).toEqual(["u", "(1, 2)", "from (1, 1)"]);
    expect(readingAt(() => p.quiver([0, 1], [0, 2], (x, y) => [y, x], { scale: 0.5 }), 2, 2.5)[0]).toBe("(2, 1)");
    expect(
      readingAt(
        () =>
          p.planeMap([
            [2, 1],
            [0, 3],
          ]),
        1,
        3,
      ),
    ).toEqual(["A · (0, 1)", "(1, 3)"]);
  });

  it("imshow runs from black to white, and warns of another range", () => {
    expect(pixelsOf(drawn(() => p.imshow([[-0.1, 0.5, 1]])).svg)).toEqual([[0, 128, 255]]);
    expect(pixelsOf(drawn(() => p.imshow([[10, 20]], { range: "data" })).svg)).toEqual([[0, 255]]);
    expect(warnings).toBe("");
    drawn(() => p.imshow([[10, 200]]));
    expect(warnings).toContain("[0, 255]");
    expect(readingAt(() => p.imshow({ red: [[1]], green: [[0.5]], blue: [[0]] }), 0, 0)[1]).toBe("value: 1, 0.5, 0");
  });

  it("a surface hides what is behind it, from either side", () => {
    const inFront = (elevation: number) => {
      const layers = () => {
        p.surface([-1, 1], [-1, 1], () => 0);
        p.scatter3([0], [0], [0.1], { color: "red" });
      };
      const { svg } = drawn(() => p.figure(layers, { view: [30, elevation], zRange: [-1, 1] }));
      return svg.slice(svg.indexOf("<image")).includes('h0"');
    };
    expect([inFront(40), inFront(-40)]).toEqual([true, false]);
  });

  it("a short heat map has numbers on its scale", () => {
    const { texts } = drawn(() => p.heatmap([[11, 13, 17, 19]]));
    expect(texts.filter((text) => Number(text) > 10).length).toBeGreaterThanOrEqual(2);
  });
});

describe("exploring", () => {
  it("draws a saved scene as the kernel did, and a hidden series not at all", () => {
    const draw = () => p.subplots([() => p.plot({ a: [1, NaN, 2], b: [2, 3, 1] }), () => p.spy(g.eye(3).toSparse())]);
    expect(drawScene(sceneOf(draw), [], pngAddress).svg).toBe(drawn(draw).svg);
    expect(drawScene(sceneOf(draw), [{ hidden: [1] }], pngAddress).svg.match(/#e8791e/g)).toHaveLength(1);
  });

  it("finds each of a million points in the kernel, until it is released", () => {
    const y = g.rand(1e6);
    const { id } = drawn(() => p.plot(y, { xRange: [0, 1e6], yRange: [0, 1] })).saved;
    const view = [{ x: [0.5, 0.50001] }];
    const { svg, layout } = ask<Drawing>({ action: "draw", id, view });
    const points = stretchesOf(svg)[0].filter(([x]) => x >= 0 && x <= 560);
    expect(points.map(([, top]) => 1 - top / 300)).toEqual(points.map((_, k) => expect.closeTo(y.get(500_000 + k), 3)));
    expect([points.length, layout.panels[0].width]).toEqual([11, 560]);
    const [x, top] = points[3];
    expect(ask<Reading>({ action: "read", id, view, panel: 0, x, y: top }).lines[0]).toBe("x: 500003");
    ask({ action: "release", ids: [id] });
    expect(ask({ action: "draw", id, view })).toMatchObject({ status: "released" });
  });

  it("shows single elements of a large heat map when it is zoomed", () => {
    const A = g.zeros(1000, 1000);
    A.set(1, 2, 1);
    const { id } = drawn(() => p.heatmap(A)).saved;
    const { svg } = ask<Drawing>({ action: "draw", id, view: [{ x: [0, 0.003], y: [0.998, 1] }] });
    expect(pixelsOf(svg)).toEqual([
      [1, 1, 1],
      [1, 1, 127],
    ]);
  });

  it("draws any numbers in any view at finite places", () => {
    const values = fc.array(fc.oneof(fc.double(), fc.integer()), { minLength: 4, maxLength: 4 });
    const law = fc.property(
      values,
      fc.double({ min: -2, max: 2, noNaN: true }),
      fc.integer({ min: -9, max: 2 }),
      (v, from, power) => {
        const square = [v.slice(0, 2), v.slice(2)];
        const small = { width: 100, height: 100 };
        const all = () => {
          p.bar(v);
          p.contour(square, { filled: true });
          p.arrows(square);
          p.scatter(v, v, { color: v, equal: true });
          p.surface(square);
          p.imshow(square, { range: "data" });
        };
        const scene = sceneOf(() => p.subplots(all, small));
        const x = [from, from + 10 ** power] as const;
        for (const view of [[], scene.panels.map(() => ({ x, y: x }))]) {
          expect(drawScene(scene, view, () => "").svg).not.toMatch(/NaN|Infinity|undefined/);
        }
      },
    );
    fc.assert(law, { seed: 1, numRuns: 40 });
  });
});

it.each<[() => void, RegExp]>([
  [() => p.figure(() => (p.plot([1]), p.surface(g.eye(2)))), /surface draws in 3-D and plot in 2-D/],
  [
    () => p.figure(() => (p.plot([new Date(0)], [1]), p.scatter([1], [1]))),
    /plot has dates for x and scatter has numbers/,
  ],
  [() => p.figure(async () => {}), /cannot wait/],
  [() => p.figure(undefined as never), /needs a function/],
  [
    () => p.subplots(() => [1, 2, 3].forEach((k) => p.plot([k])), { rows: 1, cols: 2 }),
    /room for 2 pictures, but was given 3/,
  ],
  [() => p.plot([1], { color: '"><x' }), /knows no colour/],
  [() => p.plot([[1], [2]], { dash: ["dotted"] }), /1 entries in dash for 2 series/],
  [() => p.scatter([1, 2], [1, 2], { color: [1, 2, 3] }), /3 values in color for 2 points/],
  [() => p.bar(["a"], [1, 2]), /x has 1 and y has 2/],
  [() => p.contour([1, 2], [1, 2, 3], g.ones(2, 3)), /an x for each column.*2×3.*x has 2 values/],
  [() => p.contour([1, 3, 2], [1, 2], () => 0), /steadily/],
  [() => p.arrows(g.ones(5, 2)), /one has 5.*\.T/],
  [() => p.planeMap(g.eye(3)), /not a 3×3/],
  [() => p.scatter3(g.ones(4, 2)), /three columns, not a 4×2/],
  [() => p.imshow({ red: g.eye(2), green: g.eye(2), blue: g.eye(3) }), /2×2, 2×2, 3×3/],
])("refuses bad input (%#)", (draw, message) => {
  expect(draw).toThrow(message);
});

it("draws and reads every kind of layer in the saved sample of version 2", () => {
  const sample = JSON.parse(readFileSync(join(__dirname, "../../wire/picture-v2.json"), "utf8"));
  const scene = decodeScene(sample[PICTURE_MIME_TYPE]);
  const texts = (svg: string) => svg.match(/>[^<]+<\/text/g);
  expect(texts(drawScene(scene, [], pngAddress).svg)).toEqual(texts(sample["image/svg+xml"]));
  expect(scene.panels.map((_, k) => readScene(scene, [], k, 88, 8).lines.at(-1)).slice(0, 6)).toEqual([
    "y: 3",
    "value: 2",
    "y: 2",
    ...Array(3).fill("value: 0"),
  ]);
});
