import { Determinant } from "../../backend/solver/determinant";
import * as complexMath from "../../core/complex-math";
import { isComplex } from "../../core/dtype";
import type { Compressed } from "../compressed";
import { requireFinite, widened } from "../convert";
import { assemblyTree, groupByKey } from "./assembly-tree";
import { minimumDegree } from "./minimum-degree";
import { permutationSign } from "./permutation";
import { RealSystem } from "./system";

/** The diagonal is kept as the pivot, which spares fill, if it is at least this share of its row's largest entry. */
const GOOD_DIAGONAL = 0.1;

/** The determinant of a square matrix. `system` holds its factors, if it is real and they are at hand. */
export function sparseDeterminant(operation: string, a: Compressed, system?: RealSystem): Determinant {
  if (!system) requireFinite(operation, a);
  if (a.rows === 0) return new Determinant();
  if (isComplex(a.dtype)) return complexDeterminant(widened(a, "c128"));
  return (system ?? new RealSystem(widened(a, "f64"), "")).determinant();
}

/**
 * The real form that the solver factorises has the determinant |det|², which has lost the angle. So a complex matrix is
 * eliminated a row at a time, after Gilbert and Peierls, keeping only the rows of U.
 */
function complexDeterminant({ rows: n, ...pattern }: Compressed<Float64Array>): Determinant {
  const { rowStarts, columns, values } = pattern;
  const tree = assemblyTree(minimumDegree({ rows: n, ...pattern }));
  const product = new Determinant();
  /** For each column with a pivot, the rest of its row of U, over that pivot. */
  const upper = Array<{ columns: Int32Array; values: Float64Array } | undefined>(n);
  const pivotOf = new Int32Array(n);
  const row = new Float64Array(2 * n);
  const seenBy = new Int32Array(n).fill(-1);
  const sizeAt = (j: number): number => Math.abs(row[2 * j]) + Math.abs(row[2 * j + 1]);

  for (const i of groupByKey(tree.frontOf, tree.childCounts.length).members) {
    const own = columns.subarray(rowStarts[i], rowStarts[i + 1]);
    own.forEach((j, k) => row.set(values.subarray(2 * (rowStarts[i] + k), 2 * (rowStarts[i] + k + 1)), 2 * j));
    const reached = reach(own, (j) => upper[j]?.columns, seenBy, i);
    for (const j of reached) {
      const known = upper[j];
      const [re, im] = [row[2 * j], row[2 * j + 1]];
      for (let k = 0; known && k < known.columns.length; k++) {
        const to = 2 * known.columns[k];
        row[to] -= re * known.values[2 * k] - im * known.values[2 * k + 1];
        row[to + 1] -= re * known.values[2 * k + 1] + im * known.values[2 * k];
      }
    }
    const free = reached.filter((j) => !upper[j] && sizeAt(j) > 0);
    if (free.length === 0) return product.times(0);
    const largest = free.reduce((best, j) => (sizeAt(j) > sizeAt(best) ? j : best));
    const pivot = (pivotOf[i] = !upper[i] && sizeAt(i) >= GOOD_DIAGONAL * sizeAt(largest) ? i : largest);
    product.times(row[2 * pivot], row[2 * pivot + 1]);
    const others = Int32Array.from(free.filter((j) => j !== pivot));
    const quotients = new Float64Array(2 * others.length);
    others.forEach((j, k) => {
      complexMath.div(row[2 * j], row[2 * j + 1], row[2 * pivot], row[2 * pivot + 1]);
      quotients.set(complexMath.result, 2 * k);
    });
    upper[pivot] = { columns: others, values: quotients };
    for (const j of reached) row[2 * j] = row[2 * j + 1] = 0;
  }
  return product.times(permutationSign(pivotOf));
}

/** All that can be reached from `starts`, each before those that it leads to. `seenBy` gets `mark` for each. */
function reach(
  starts: Int32Array,
  next: (j: number) => Int32Array | undefined,
  seenBy: Int32Array,
  mark: number,
): number[] {
  const finished: number[] = [];
  const path = [{ node: -1, targets: starts as Int32Array | undefined, taken: 0 }];
  while (path.length > 0) {
    const last = path[path.length - 1];
    const { targets } = last;
    while (targets && last.taken < targets.length && seenBy[targets[last.taken]] === mark) last.taken++;
    if (targets && last.taken < targets.length) {
      const node = targets[last.taken];
      seenBy[node] = mark;
      path.push({ node, targets: next(node), taken: 0 });
    } else {
      finished.push(last.node);
      path.pop();
    }
  }
  return finished.slice(0, -1).reverse();
}
