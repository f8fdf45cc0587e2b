/** `(A − σ·I)⁻¹`, whose dominant eigenvectors are those of A with eigenvalues nearest to σ. */
import { isComplex } from "../../core/dtype";
import { type Compressed, findEntry, identityOf } from "../../sparse/compressed";
import { align } from "../../sparse/align";
import { widened } from "../../sparse/convert";
import { type AssemblyTree, assemblyTree } from "../../sparse/solve/assembly-tree";
import { factorings } from "../../sparse/solve/factored-system";
import { minimumDegree } from "../../sparse/solve/minimum-degree";
import { factorize } from "../../sparse/solve/multifrontal";
import { realForm } from "../../sparse/solve/real-form";
import { solveRefined } from "../../sparse/solve/refinement";
import { numbersOf, type Operator } from "./operator";

/** Beside the sizes of the rows, a step this long takes a shift clear of an eigenvalue, and of the rounding in its factors. */
const CLEARANCE = 2 ** -40;
/** Factors beyond this many numbers are not worth their memory, whatever time they would save. */
const LARGEST_FACTORS = 2 ** 29;

/** A Hermitian matrix, to be factorised at one shift after another. */
export class ShiftedMatrix {
  /** Below every eigenvalue, by Gershgorin's theorem. */
  readonly floor: number;
  readonly clearance: number;
  /** The real form, with an entry at each place on the diagonal. */
  private readonly a: Compressed<Float64Array>;
  private widestLayer: number | undefined;
  private planned: AssemblyTree | undefined;

  constructor(matrix: Compressed) {
    const real = isComplex(matrix.dtype) ? realForm(widened(matrix, "c128")) : widened(matrix, "f64");
    this.a = align(real, identityOf(real.rows, "f64"), "either")[0] as Compressed<Float64Array>;
    const { rows, rowStarts, columns, values } = this.a;
    let [floor, smallest, largest] = [Infinity, Infinity, 0];
    for (let i = 0; i < rows; i++) {
      let [centre, radius] = [0, 0];
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        if (columns[k] === i) centre = values[k];
        else radius += Math.abs(values[k]);
      }
      const size = Math.abs(centre) + radius;
      floor = Math.min(floor, centre - radius - CLEARANCE * size);
      smallest = Math.min(smallest, size || Infinity);
      largest = Math.max(largest, size);
    }
    // A few huge rows, such as penalties that fix a boundary, must not set the scale for the rest.
    this.clearance = CLEARANCE * (largest === 0 ? 1 : Math.max(smallest, CLEARANCE * largest));
    this.floor = floor - this.clearance;
  }

  private get tree(): AssemblyTree {
    return (this.planned ??= assemblyTree(minimumDegree(this.a)));
  }

  /**
   * A first guess at `cost`, for a fraction of the price of an ordering. A layer of a breadth-first search cuts the graph
   * in two, and the factors have about such a cut as a dense block: short for a mesh, and most of a random graph.
   */
  get roughCost(): number {
    if (this.widestLayer === undefined) {
      const { rows, rowStarts, columns } = this.a;
      const [queue, isSeen] = [new Int32Array(rows), new Uint8Array(rows)];
      let widest = 0;
      for (let root = 0, head = 0, tail = 0; root < rows; root++) {
        if (isSeen[root]) continue;
        isSeen[(queue[tail++] = root)] = 1;
        while (head < tail) {
          widest = Math.max(widest, tail - head);
          for (const end = tail; head < end; head++) {
            for (let k = rowStarts[queue[head]]; k < rowStarts[queue[head] + 1]; k++) {
              if (!isSeen[columns[k]]) isSeen[(queue[tail++] = columns[k])] = 1;
            }
          }
        }
      }
      this.widestLayer = widest;
    }
    return this.widestLayer ** 3 / 30;
  }

  /** What a factorisation and a search with it would cost, in units of one entry's part in a product. */
  get cost(): number {
    const { factorSize, work } = this.tree;
    return factorSize > LARGEST_FACTORS ? Infinity : work / 5 + 100 * factorSize;
  }

  /** The inverse, if σ is below every eigenvalue: only then are all the pivots positive. */
  inverseBelow(shift: number): Operator | undefined {
    const { inverse } = factorize(this.shifted(shift), this.tree, "positive");
    return inverse && ((x, y) => numbersOf(y).set(inverse.solve(numbersOf(x).slice())));
  }

  /** The inverse at any σ. One that is exactly an eigenvalue is moved a little. */
  inverseNear(shift: number): Operator {
    for (let step = 0; ; step = 16 * step || Math.max(this.clearance, CLEARANCE * Math.abs(shift))) {
      const a = this.shifted(shift - step);
      const system = factorings(a).next().value;
      if (!system || system.reciprocalCondition(CLEARANCE / 1024) < CLEARANCE / 1024) continue;
      const solve = (b: Float64Array): Float64Array =>
        system.hasStrongPivots ? system.solve(b) : solveRefined(a, b, (residual) => system.solve(residual)).x;
      return (x, y) => numbersOf(y).set(solve(numbersOf(x)));
    }
  }

  private shifted(shift: number): Compressed<Float64Array> {
    const values = this.a.values.slice();
    for (let i = 0; i < this.a.rows; i++) values[findEntry(this.a, i, i)] -= shift;
    return { ...this.a, values };
  }
}
