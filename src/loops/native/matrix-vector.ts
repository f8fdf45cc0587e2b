import type { Strided } from "../../core/storage";
import { allocate, liveData } from "../../core/strided";
import { compiledKernel } from "./kernel";

/**
 * Iterative methods multiply by one matrix again and again, and the time goes into reading it. Between these sizes our
 * threads, which turn back over what is still in their caches, do that faster than BLAS does.
 */
const [FEWEST_ELEMENTS, MOST_ELEMENTS] = [2 ** 18, 2 ** 22];
const SHORTEST_LINE = 32;
const FEWEST_LINES = 256;
/** A product with the transpose adds up one partial result for each chunk of lines. */
const CHUNKS = 32;

const PROTOTYPE =
  "void matrix_vector(int, int, int, const double *, int, const double *, int, double *, int, double *)";

const native = compiledKernel("loops/native/matrix-vector.c", PROTOTYPE, { CHUNKS });
let partials = new Float64Array(0);

/** `a` times the column `x`, if they are of the kind that this loop is for. The choice goes by their layout alone. */
export function compiledMatrixVector(a: Strided, x: Strided): Strided | undefined {
  const { rows, cols } = a;
  if (x.cols !== 1 || x.rows !== cols || x.rowStride !== 1 || a.dtype !== "f64" || x.dtype !== "f64") return undefined;
  const byRows = a.colStride === 1;
  const [lines, length, stride] = byRows ? [rows, cols, a.rowStride] : [cols, rows, a.colStride];
  const suits = (byRows || a.rowStride === 1) && lines >= FEWEST_LINES && length >= SHORTEST_LINE;
  const multiply = suits && rows * cols >= FEWEST_ELEMENTS && rows * cols <= MOST_ELEMENTS ? native.now() : undefined;
  if (!multiply) return undefined;
  if (!byRows && partials.length < CHUNKS * length) partials = new Float64Array(CHUNKS * length);
  const y = allocate("f64", rows, 1, false);
  multiply(
    lines,
    length,
    stride,
    liveData(a),
    a.offset,
    liveData(x),
    x.offset,
    liveData(y),
    y.offset,
    byRows ? null : partials,
  );
  return y;
}
