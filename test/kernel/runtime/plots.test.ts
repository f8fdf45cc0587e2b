import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { heatmap, histogram, plot, scatter, spy } from "../../../kernel/runtime/plots";
import { binEdges, countInBins } from "../../../kernel/runtime/plots/bins";
import * as g from "../../../src";
import { drawn, pixelsOf, stretchesOf, warnings } from "../../support/pictures";
import { runPython } from "../../support/python";

describe("plot", () => {
  it("draws the same from vectors, matrices, arrays and functions", () => {
    const { svg } = drawn(() => plot([0, 1, 4]));
    const forms = [
      g.vector([0, 1, 4], "i32"),
      g.matrix([[0, 1, 4]]),
      g.matrix([[0, 1, 4]]).T,
      Float32Array.of(0, 1, 4),
    ];
    for (const form of forms) expect(drawn(() => plot(form)).svg).toBe(svg);
    expect(drawn(() => plot([0, 1, 2], (x) => x * x)).svg).toBe(drawn(() => plot([0, 1, 2], [0, 1, 4])).svg);
  });

  it("places points in proportion, on linear and logarithmic axes", () => {
    const shareOf = (svg: string) => {
      const [[a, b, c]] = stretchesOf(svg);
      expect(c[1]).toBeLessThan(a[1]);
      return (b[1] - a[1]) / (c[1] - a[1]);
    };
    expect(shareOf(drawn(() => plot([1, 10, 100])).svg)).toBeCloseTo(9 / 99, 2);
    const { svg, texts } = drawn(() => plot([1, 1000, 1e6], { logY: true }));
    expect(shareOf(svg)).toBeCloseTo(0.5, 2);
    expect(texts).toEqual(expect.arrayContaining(["1", "1e3", "1e6"]));
  });

  it("names its series, from keys, options or columns", () => {
    const A = g.matrix([
      [1, 2],
      [3, 4],
    ]);
    const { svg, texts } = drawn(() => plot({ a: [1, 3], b: [2, 4] }, { title: "T", xLabel: "X", yLabel: "Y" }));
    expect(texts).toEqual(expect.arrayContaining(["a", "b", "T", "X", "Y"]));
    expect(drawn(() => plot(A, { names: ["a", "b"], title: "T", xLabel: "X", yLabel: "Y" })).svg).toBe(svg);
    expect(drawn(() => plot([5, 6], A.withColumnNames(["a", "b"]))).summary).toContain("2 series (a, b)");
    expect(drawn(() => plot([5, 6], { title: A.col(0), b: A.col(1) })).summary).toContain("2 series (title, b)");
  });

  it("leaves gaps at NaN, and shows a point between two gaps", () => {
    const { svg } = drawn(() => plot([1, 2, NaN, 3, null, 4, 5]));
    expect(stretchesOf(svg).filter((stretch) => stretch.length > 1)).toHaveLength(2);
    expect(svg.match(/h0/g)).toHaveLength(1);
  });

  it("keeps one spike and one gap among a million points", () => {
    const y = g.rand(1e6);
    y.set(123_456, 100);
    y.set(700_000, NaN);
    const { svg, size } = drawn(() => plot(y));
    const stretches = stretchesOf(svg);
    expect(stretches).toHaveLength(2);
    expect(stretches.flat().filter(([, top]) => top < 100)).toHaveLength(1);
    expect(size).toBeLessThan(100_000);
  });

  it("paints a long tangle as an image", () => {
    const t = g.linspace(0, 2000, 200_000);
    const { svg, size } = drawn(() => plot(g.cos(t), g.sin(t)));
    const pixels = pixelsOf(svg);
    const middle = pixels[pixels.length / 2];
    expect([middle[middle.length / 2], middle.includes(1), size < 100_000]).toEqual([0, true, true]);
  });

  it("warns of what it cannot draw", () => {
    drawn(() => plot([1, 0, -1], { logY: true }));
    drawn(() => plot([]));
    expect(warnings).toMatch(/left out 2 points[^]*no finite point/);
  });
});

describe("scatter", () => {
  it("takes a matrix of points, with its names on the axes", () => {
    const { svg, texts } = drawn(() => scatter(g.randn(30, 2).withColumnNames(["u", "v"])));
    expect(svg.match(/h0/g)).toHaveLength(30);
    expect(texts).toEqual(expect.arrayContaining(["u", "v"]));
  });

  it("draws a complex vector in the plane", () => {
    const { svg } = drawn(() => scatter(g.vector([g.complex(1, 2), g.complex(3, -4)])));
    expect(svg).toBe(drawn(() => scatter([1, 3], [2, -4], { xLabel: "real part", yLabel: "imaginary part" })).svg);
  });

  it("keeps an outlier among a million points", () => {
    const points = g.rand(1e6, 2);
    points.row(5).fill(3);
    const { svg, size } = drawn(() => scatter(points));
    expect(pixelsOf(svg).slice(0, 40).flat().filter(Boolean)).toHaveLength(1);
    expect(size).toBeLessThan(100_000);
  });
});

describe("histogram", () => {
  it("counts as NumPy does", () => {
    const values = g.round(g.randn(2000).mul(10)).div(10).toTypedArray();
    const program = "import sys, json, numpy; print(numpy.histogram(json.load(sys.stdin), 20, (-2, 2))[0].tolist())";
    const { counts } = countInBins(values, binEdges([values], { bins: 20, xRange: [-2, 2] }), false);
    expect([...counts]).toEqual(JSON.parse(runPython(program, { input: JSON.stringify([...values]) })));
  });

  it("gives each small integer a bin, and warns of NaN", () => {
    expect(drawn(() => histogram([1, 2, 2, 6, NaN])).summary).toBe("[histogram of 4 values, in 6 bins]");
    expect(warnings).toContain("left out 1 value");
  });

  it("pools a matrix, unless its columns have names", () => {
    expect(drawn(() => histogram(g.randn(50, 20))).summary).toContain("1,000 values, in");
    expect(drawn(() => histogram(g.randn(50, 2).withColumnNames(["a", "b"]))).summary).toContain("2 series (a, b)");
  });
});

describe("heatmap and spy", () => {
  it("colour each element, with row 0 on top", () => {
    const A = g.matrix([
      [0, 1, 2],
      [NaN, Infinity, 0],
    ]);
    expect(pixelsOf(drawn(() => heatmap(A)).svg)).toEqual([
      [1, 64, 127],
      [0, 127, 1],
    ]);
    expect(pixelsOf(drawn(() => heatmap([[-1, 0, 2]])).svg)).toEqual([[33, 64, 127]]);
    expect(pixelsOf(drawn(() => heatmap([[0, 1, 10, 100]], { log: true })).svg)).toEqual([[0, 1, 64, 127]]);
    expect(pixelsOf(drawn(() => spy(A.T)).svg)).toEqual([
      [0, 4],
      [4, 4],
      [4, 0],
    ]);
    expect(drawn(() => spy(g.matrix([[g.complex(0, 1), 0]]))).summary).toContain("1 nonzero]");
  });

  it("draw a sparse matrix as its dense form", () => {
    const A = g.randn(600, 300).mulEach(g.rand(600, 300).lt(0.01));
    for (const draw of [spy, heatmap, (B: typeof A) => heatmap(B, { reduce: "mean" })]) {
      expect(drawn(() => draw(A.toSparse() as never)).svg).toBe(drawn(() => draw(A)).svg);
    }
  });

  it("keep one entry of a huge matrix", () => {
    const S = g.sparse(2e6, 2e6, [[1_999_999, 0, 5]]);
    for (const draw of [spy, heatmap]) {
      const pixels = pixelsOf(drawn(() => draw(S)).svg).reverse();
      expect(pixels.flat().filter((pixel) => pixel === pixels[0][0])).toHaveLength(1);
    }
  });

  it("stay small for noise", () => {
    expect(drawn(() => heatmap(g.rand(256, 256))).size).toBeLessThan(100_000);
    expect(drawn(() => heatmap(g.rand(1000, 1500))).size).toBeLessThan(100_000);
  });
});

it("gives well-formed SVG in which users' text is only text", () => {
  const text = `</text><a b="&">$&{c|d}\0`;
  const options = { title: text, xLabel: text, yLabel: text };
  const { svg, data } = drawn(() =>
    plot(
      [
        [1, 2],
        [2, 1],
      ],
      { ...options, names: [text, text] },
    ),
  );
  const program = `
import sys, json, xml.etree.ElementTree as tree
print(json.dumps([node.text for node in tree.fromstring(sys.stdin.read()).iter() if node.tag.endswith("text")]))`;
  const texts: string[] = JSON.parse(runPython(program, { input: svg }));
  expect(texts.filter((found) => found === text.replace("\0", " "))).toHaveLength(5);
  expect(data["text/html"]).toMatch(/^<img src="[^"<>]*" alt="[^"<>]*">$/);
});

it("draws any numbers at finite places, the same each time", () => {
  const value = fc.oneof(fc.double(), fc.integer(), fc.constantFrom(0, 1, 1 + 2 ** -52));
  fc.assert(
    fc.property(fc.array(value, { minLength: 1, maxLength: 4 }), fc.boolean(), (values, log) => {
      const draws = [
        () => plot(values, values.toReversed(), { logY: log }),
        () => histogram(values, { logX: log, density: log }),
        () => heatmap([values], { log }),
      ];
      for (const draw of draws) {
        const { svg } = drawn(draw);
        expect(svg.replace(/base64,[^"]*/g, "")).not.toMatch(/NaN|Infinity|undefined/);
        expect(drawn(draw).svg).toBe(svg);
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});

it.each<[() => void, ErrorConstructor | typeof g.DimensionError, RegExp]>([
  [() => plot([1, 2], [1, 2, 3]), g.DimensionError, /x has 2 and y has 3/],
  [() => plot([1, 2, 3], g.ones(2, 3)), g.DimensionError, /2×3.*\.T/],
  [() => plot(g.ones(2, 2), [1, 2]), g.DimensionError, /a vector for x/],
  [() => plot([1], { names: ["a", "b"] }), g.DimensionError, /2 names for 1 series/],
  [() => plot(g.vector([g.complex(1, 2)])), g.DTypeError, /abs/],
  [() => plot([1, "2"] as never), TypeError, /element 1 is '2'/],
  [() => plot([1], { titel: "a" } as never), TypeError, /no option "titel"/],
  [() => plot([1], { logY: true, yRange: [0, 1] }), RangeError, /cannot start at 0/],
  [() => scatter(g.eye(2).toSparse() as never), TypeError, /spy/],
  [() => histogram([1], { bins: 1e9 }), TypeError, /from 1 to 500/],
  [() => heatmap(g.zeros(0, 3)), RangeError, /0×3/],
  [() => spy(5 as never), TypeError, /needs a matrix/],
])("refuses bad input (%#)", (draw, errorClass, message) => {
  expect(draw).toThrow(errorClass);
  expect(draw).toThrow(message);
});
