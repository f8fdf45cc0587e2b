import { type Compressed, entryRows } from "../compressed";
import { type AssemblyTree, groupByKey } from "./assembly-tree";
import { Factors } from "./factors";
import { Front, type Pivoting } from "./front";
import { copyRun } from "./kernels";
import { withRoom } from "./room";

export interface Factorization {
  /** Absent if the matrix turned out to be singular. */
  readonly inverse?: Factors;
  /** The least ratio of a pivot to the largest entry of its row. */
  readonly weakestPivot: number;
}

/**
 * LU factors by the multifrontal method of Duff and Reid. A variable with no pivot of at least `threshold` times the
 * largest entry of its row is put off to the parent front. With "positive", a symmetric matrix has factors only if it is
 * positive definite.
 */
export function factorize(a: Compressed<Float64Array>, tree: AssemblyTree, threshold: Pivoting): Factorization {
  return new Multifrontal(a, tree, threshold).run();
}

/** Visits the fronts children first. The Schur complement of each waits on a stack until its parent adds it in. */
class Multifrontal {
  private readonly front: Front;
  private readonly factors: Factors;
  private readonly variables: ReturnType<typeof groupByKey>;
  /** An entry goes to the first front that eliminates its row or its column. */
  private readonly entries: ReturnType<typeof groupByKey>;
  private readonly entryRows: Int32Array;
  /** Where each row and column of the sparse matrix is in the present front. */
  private readonly rowPlace: Int32Array;
  private readonly colPlace: Int32Array;
  private readonly listedIn: Int32Array;
  private readonly childColumns: Int32Array;
  private readonly delayedCounts: Int32Array;
  private readonly waiting: Int32Array;
  private waitingCount = 0;
  private stack: Float64Array = new Float64Array(0);
  private stackTop = 0;

  constructor(
    private readonly a: Compressed<Float64Array>,
    private readonly tree: AssemblyTree,
    private readonly threshold: Pivoting,
  ) {
    const { frontOf } = tree;
    const frontCount = tree.childCounts.length;
    this.front = new Front(a.rows, threshold);
    this.factors = new Factors(a.rows, frontCount, tree.factorSize);
    this.variables = groupByKey(frontOf, frontCount);
    this.entryRows = entryRows(a);
    const entryFronts = new Int32Array(a.columns.length);
    for (let k = 0; k < entryFronts.length; k++)
      entryFronts[k] = Math.min(frontOf[this.entryRows[k]], frontOf[a.columns[k]]);
    this.entries = groupByKey(entryFronts, frontCount);
    this.rowPlace = new Int32Array(a.rows);
    this.colPlace = new Int32Array(a.rows);
    this.listedIn = new Int32Array(a.rows).fill(-1);
    this.childColumns = new Int32Array(a.rows);
    this.delayedCounts = new Int32Array(frontCount);
    this.waiting = new Int32Array(frontCount);
  }

  run(): Factorization {
    const { front, factors } = this;
    for (let id = 0; id < this.tree.childCounts.length; id++) {
      const firstChild = this.waitingCount - this.tree.childCounts[id];
      this.listSummed(id, firstChild);
      this.listBorder(id, firstChild);
      this.assembleEntries(id);
      while (this.waitingCount > firstChild) this.assembleChild(this.waiting[--this.waitingCount]);
      const pivots = front.eliminate();
      // With no border every entry of a row could be its pivot, so a row that has none is zero.
      if (pivots < front.summed && (front.summed === front.size || this.threshold === "positive"))
        return { weakestPivot: front.weakestPivot };
      factors.append(front, pivots);
      this.pushComplement(id, pivots);
    }
    return { inverse: factors, weakestPivot: front.weakestPivot };
  }

  private list(row: number, col: number): void {
    const place = this.front.size++;
    this.front.rowIds[place] = row;
    this.front.colIds[place] = col;
    this.rowPlace[row] = this.colPlace[col] = place;
  }

  private listOnce(id: number, variable: number): void {
    if (this.listedIn[variable] === id) return;
    this.listedIn[variable] = id;
    this.list(variable, variable);
  }

  /** Lists the front's own variables, then those that its children put off. */
  private listSummed(id: number, firstChild: number): void {
    const { front, factors, variables } = this;
    front.size = 0;
    for (let k = variables.starts[id]; k < variables.starts[id + 1]; k++) this.listOnce(id, variables.members[k]);
    for (let place = firstChild; place < this.waitingCount; place++) {
      const child = this.waiting[place];
      const first = factors.idStarts[child] + factors.pivotCounts[child];
      for (let k = first; k < first + this.delayedCounts[child]; k++) this.list(factors.rowIds[k], factors.colIds[k]);
    }
    front.summed = front.size;
  }

  /** Lists the later variables that the front's children and entries touch. */
  private listBorder(id: number, firstChild: number): void {
    const { factors, entries } = this;
    for (let place = firstChild; place < this.waitingCount; place++) {
      const child = this.waiting[place];
      const first = factors.idStarts[child] + factors.pivotCounts[child] + this.delayedCounts[child];
      for (let k = first; k < factors.idStarts[child + 1]; k++) this.listOnce(id, factors.rowIds[k]);
    }
    for (let k = entries.starts[id]; k < entries.starts[id + 1]; k++) {
      this.listOnce(id, this.entryRows[entries.members[k]]);
      this.listOnce(id, this.a.columns[entries.members[k]]);
    }
  }

  private assembleEntries(id: number): void {
    const { a, front, entries, rowPlace, colPlace } = this;
    const { size } = front;
    const values = (front.values = withRoom(front.values, size * size, 0).fill(0, 0, size * size));
    for (let k = entries.starts[id]; k < entries.starts[id + 1]; k++) {
      const entry = entries.members[k];
      values[rowPlace[this.entryRows[entry]] * size + colPlace[a.columns[entry]]] = a.values[entry];
    }
  }

  /** Pops a child's Schur complement and adds it in. */
  private assembleChild(child: number): void {
    const { factors, stack, childColumns } = this;
    const { values, size } = this.front;
    const first = factors.idStarts[child] + factors.pivotCounts[child];
    const count = factors.sizes[child] - factors.pivotCounts[child];
    for (let j = 0; j < count; j++) childColumns[j] = this.colPlace[factors.colIds[first + j]];
    this.stackTop -= count * count;
    for (let i = 0, from = this.stackTop; i < count; i++) {
      const row = this.rowPlace[factors.rowIds[first + i]] * size;
      for (let j = 0; j < count; j++) values[row + childColumns[j]] += stack[from++];
    }
  }

  private pushComplement(id: number, pivots: number): void {
    const { values, size, summed } = this.front;
    let to = this.stackTop;
    const stack = (this.stack = withRoom(this.stack, to + (size - pivots) ** 2, to));
    for (let i = pivots; i < size; i++) to = copyRun(values, i * size + pivots, size - pivots, stack, to);
    this.stackTop = to;
    this.delayedCounts[id] = summed - pivots;
    this.waiting[this.waitingCount++] = id;
  }
}
