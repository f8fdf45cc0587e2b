import { multiply } from "../backend/product";
import { promote } from "../core/dtype";
import { type AnyScalar, readElement } from "../core/element";
import { Storage, type Strided } from "../core/storage";
import { isLive, liveData, relaid, TINY_SLABS, transposed } from "../core/strided";
import { elementsOf } from "../loops/copy";
import { instantiateCode } from "../loops/generate-js";
import { compiledMatrixVector } from "../loops/native/matrix-vector";
import { sumOf, sumOfProducts } from "../loops/reduce";
import { apply, arrayInput } from "../loops/term";

/** Products of `f64` up to this size each way are unrolled: they are what geometry and filters do in a loop. */
const TINY = 4;
const SHORT_DOT = 256;

type TinyProduct = (a: Strided, b: Strided, out: Float64Array, offset: number) => void;
const tinyProducts: (TinyProduct | undefined)[] = Array.from({ length: (TINY + 1) ** 3 });

function generateTinyProduct(rows: number, inner: number, cols: number): TinyProduct {
  const upTo = <T>(count: number, item: (k: number) => T): T[] => Array.from({ length: count }, (_, k) => item(k));
  const lines = (down: number, across: number, line: (i: number, j: number) => string): string =>
    upTo(down, (i) => upTo(across, (j) => line(i, j)).join("\n")).join("\n");
  const load = (x: string, down: number, across: number): string =>
    `const ${x}Data = ${x}.storage.data, ${x}At = ${x}.offset, ${x}Down = ${x}.rowStride, ${x}Across = ${x}.colStride;\n` +
    lines(
      down,
      across,
      (i, j) =>
        `const ${x}${i}${j} = ${x}Data[(${x}At + Math.imul(${i}, ${x}Down) + Math.imul(${j}, ${x}Across)) | 0];`,
    );
  return instantiateCode<TinyProduct>(`function (a, b, out, offset) {
    ${load("a", rows, inner)}
    ${load("b", inner, cols)}
    ${lines(rows, cols, (i, j) => `out[offset + ${i * cols + j}] = 0${upTo(inner, (k) => ` + a${i}${k} * b${k}${j}`).join("")};`)}
  }`);
}

const arePlainDoubles = (a: Strided, b: Strided): boolean =>
  a.dtype === "f64" && b.dtype === "f64" && isLive(a) && isLive(b);

/** The product of two layouts whose inner sizes agree. */
export function productOf(a: Strided, b: Strided): Strided {
  const { rows, cols: inner } = a;
  const { cols } = b;
  if (rows > TINY || inner > TINY || cols > TINY || !arePlainDoubles(a, b))
    return compiledMatrixVector(a, b) ?? multiply(a, b);
  const slab = TINY_SLABS.f64;
  const offset = slab.take(rows * cols);
  const tiny = (tinyProducts[(rows * (TINY + 1) + inner) * (TINY + 1) + cols] ??= generateTinyProduct(
    rows,
    inner,
    cols,
  ));
  tiny(a, b, slab.data as Float64Array, offset);
  return { storage: new Storage(slab.data, false), dtype: "f64", offset, rows, cols, rowStride: cols, colStride: 1 };
}

/** The dot product of two columns of one length, without conjugation. */
export function dotOf(a: Strided, b: Strided): AnyScalar {
  if (a.rows <= SHORT_DOT && arePlainDoubles(a, b)) {
    const [x, y] = [a.storage.data, b.storage.data];
    let total = 0;
    for (let i = 0; i < a.rows; i++) total += x[a.offset + i * a.rowStride] * y[b.offset + i * b.rowStride];
    return total;
  }
  const dtype = promote(a.dtype, b.dtype);
  if (dtype === "bool") return readElement(multiply(transposed(a), b), 0, 0);
  return dtype === "i32" ? wrappingDot(a, b) : sumOfProducts(a, b);
}

/** A double holds the sum of this many `i32`s exactly. */
const MOST_EXACT = 2 ** 21;

function wrappingDot(a: Strided, b: Strided): number {
  [a, b].forEach(liveData);
  const products = elementsOf(a).derive(`wrapping ${b.dtype}`, (x) => apply("mulEach", x, arrayInput(1, b.dtype)));
  let total = 0;
  for (let start = 0; start < a.rows; start += MOST_EXACT) {
    const parts = [a, b].map((x) => relaid(x, start, 0, Math.min(MOST_EXACT, a.rows - start), 1));
    total = (total + (sumOf(products, parts) as number)) | 0;
  }
  return total;
}
