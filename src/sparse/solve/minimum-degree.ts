import { accumulate, type Pattern } from "../compressed";

/**
 * The steps of an elimination, each of which takes a group of variables at once. A step is named by its pivot, and the
 * arrays are indexed by variable. One more step, numbered `n`, comes last and takes the variables with dense rows.
 */
export interface Elimination {
  /** The pivots, in order. */
  readonly steps: Int32Array;
  /** For a pivot, itself. For any other variable, one that is eliminated along with it. */
  readonly leader: Int32Array;
  /** The later step that takes over what a step leaves. */
  readonly parent: Int32Array;
  /** How many variables a step eliminates. */
  readonly pivotCount: Int32Array;
  /** How many of the remaining variables a step touches, dense ones apart. */
  readonly borderCount: Int32Array;
}

/** Orders the pattern of `A + Aᵀ` for little fill: approximate minimum degree, after Amestoy, Davis and Duff. */
export function minimumDegree(a: Pattern): Elimination {
  return new QuotientGraph(a).eliminateAll();
}

const NONE = -1;

/** The variables that remain, in one doubly linked list for each degree. */
class DegreeLists {
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private lowest = 0;

  constructor(n: number) {
    this.first = new Int32Array(n + 1).fill(NONE);
    this.next = new Int32Array(n);
    this.previous = new Int32Array(n);
  }

  insert(variable: number, degree: number): void {
    const after = this.first[degree];
    if (after !== NONE) this.previous[after] = variable;
    this.next[variable] = after;
    this.previous[variable] = NONE;
    this.first[degree] = variable;
    if (degree < this.lowest) this.lowest = degree;
  }

  remove(variable: number, degree: number): void {
    const before = this.previous[variable];
    const after = this.next[variable];
    if (after !== NONE) this.previous[after] = before;
    if (before !== NONE) this.next[before] = after;
    else this.first[degree] = after;
  }

  takeLowest(): number {
    while (this.first[this.lowest] === NONE) this.lowest++;
    const variable = this.first[this.lowest];
    this.remove(variable, this.lowest);
    return variable;
  }
}

/**
 * The graph during elimination, in no more space than at the start. An eliminated pivot becomes an element, which stands
 * for the clique on its list of variables. A variable lists its elements first, then the variables it still joins directly.
 */
class QuotientGraph {
  private readonly n: number;
  private lists: Int32Array;
  private used: number;
  private readonly start: Int32Array;
  private readonly length: Int32Array;
  private readonly elementCount: Int32Array;
  /** How many original variables a variable stands for; 0 once it is merged or eliminated. */
  private readonly weight: Int32Array;
  /** For a variable, a bound on the weight of its neighbours. For an element, the weight of its variables. */
  private readonly degree: Int32Array;
  /** For an element, the weight of its variables that are outside the newest element. */
  private readonly outside: Int32Array;
  /** The last pivot whose step reached a variable or an element. */
  private readonly reachedBy: Int32Array;
  private readonly hashFirst: Int32Array;
  private readonly hashNext: Int32Array;
  private readonly hash: Int32Array;
  private readonly comparedIn: Float64Array;
  private comparison = 0;
  private readonly queue: DegreeLists;
  private readonly leader: Int32Array;
  private readonly parent: Int32Array;
  private readonly pivotCount: Int32Array;
  private remaining: number;

  constructor(a: Pattern) {
    const n = (this.n = this.remaining = a.rows);
    const filled = (value: number): Int32Array => new Int32Array(n + 1).fill(value);
    this.start = filled(0);
    this.length = filled(0);
    this.elementCount = filled(0);
    this.weight = filled(1);
    this.degree = filled(0);
    this.outside = filled(0);
    this.reachedBy = filled(NONE);
    this.hashFirst = filled(NONE);
    this.hashNext = filled(NONE);
    this.hash = filled(0);
    this.comparedIn = new Float64Array(n);
    this.queue = new DegreeLists(n);
    this.leader = filled(0).map((_, variable) => variable);
    this.parent = filled(n);
    this.pivotCount = filled(0);
    this.used = 2 * a.columns.length;
    this.lists = new Int32Array(this.used + 2 * n);
    this.linkNeighbours(a);
    this.setDenseAside();
  }

  eliminateAll(): Elimination {
    const steps = new Int32Array(this.n + 1);
    let count = 0;
    while (this.remaining > 0) {
      const pivot = (steps[count++] = this.queue.takeLowest());
      this.formElement(pivot);
      this.measureOverlaps(pivot);
      this.updateVariables(pivot);
      this.mergeTwins(pivot);
      this.requeue(pivot);
    }
    steps[count++] = this.n;
    const { leader, parent, pivotCount, degree } = this;
    return { steps: steps.subarray(0, count), leader, parent, pivotCount, borderCount: degree };
  }

  private linkNeighbours({ rowStarts, columns }: Pattern): void {
    const { n, lists, start, length } = this;
    for (let i = 0; i < n; i++) start[i + 1] = rowStarts[i + 1] - rowStarts[i];
    for (let k = 0; k < columns.length; k++) start[columns[k] + 1]++;
    accumulate(start);
    for (let i = 0; i < n; i++) {
      for (let k = rowStarts[i]; k < rowStarts[i + 1]; k++) {
        const j = columns[k];
        lists[start[i] + length[i]++] = j;
        lists[start[j] + length[j]++] = i;
      }
    }
    const listedBy = new Int32Array(n).fill(NONE);
    for (let i = 0; i < n; i++) {
      listedBy[i] = i;
      let to = start[i];
      for (let k = to, end = to + length[i]; k < end; k++) {
        if (listedBy[lists[k]] === i) continue;
        listedBy[lists[k]] = i;
        lists[to++] = lists[k];
      }
      length[i] = to - start[i];
    }
  }

  /** A nearly full row would be scanned at every step, and belongs at the end in any case. */
  private setDenseAside(): void {
    const { n, lists, start, length, weight, degree } = this;
    const limit = 10 * Math.sqrt(n);
    for (let i = 0; i < n; i++) if (length[i] > limit) this.eliminateWith(i, n);
    for (let i = 0; i < n; i++) {
      if (weight[i] === 0) continue;
      for (let k = start[i]; k < start[i] + length[i]; k++) degree[i] += weight[lists[k]];
      this.queue.insert(i, degree[i]);
    }
  }

  private eliminateWith(variable: number, pivot: number): void {
    this.leader[variable] = pivot;
    this.pivotCount[pivot] += this.weight[variable];
    this.remaining -= this.weight[variable];
    this.weight[variable] = this.length[variable] = 0;
  }

  /** Replaces the pivot's list by the union of its variables and those of its elements, which it absorbs. */
  private formElement(pivot: number): void {
    if (this.used + this.remaining > this.lists.length) this.compact();
    const { lists, start, length } = this;
    const elementsEnd = start[pivot] + this.elementCount[pivot];
    const end = start[pivot] + length[pivot];
    const newStart = this.used;
    this.eliminateWith(pivot, pivot);
    for (let k = start[pivot]; k < elementsEnd; k++) {
      const element = lists[k];
      this.collect(pivot, start[element], start[element] + length[element]);
      this.absorb(element, pivot);
    }
    this.collect(pivot, elementsEnd, end);
    start[pivot] = newStart;
    length[pivot] = this.used - newStart;
  }

  private collect(pivot: number, from: number, to: number): void {
    const { lists, weight, reachedBy } = this;
    for (let k = from; k < to; k++) {
      const variable = lists[k];
      if (weight[variable] === 0 || reachedBy[variable] === pivot) continue;
      reachedBy[variable] = pivot;
      lists[this.used++] = variable;
      this.queue.remove(variable, this.degree[variable]);
    }
  }

  /** An absorbed element is known by its empty list. */
  private absorb(element: number, pivot: number): void {
    this.parent[element] = pivot;
    this.length[element] = 0;
  }

  private measureOverlaps(pivot: number): void {
    const { lists, start, length, elementCount, weight, degree, outside, reachedBy } = this;
    for (let p = start[pivot], end = p + length[pivot]; p < end; p++) {
      const variable = lists[p];
      for (let k = start[variable], last = k + elementCount[variable]; k < last; k++) {
        const element = lists[k];
        if (reachedBy[element] !== pivot) {
          reachedBy[element] = pivot;
          outside[element] = degree[element];
        }
        outside[element] -= weight[variable];
      }
    }
  }

  /** Prunes the list of each variable of the new element, and bounds its degree outside that element. */
  private updateVariables(pivot: number): void {
    const { lists, start, length, elementCount, weight, degree, outside, reachedBy } = this;
    for (let p = start[pivot], end = p + length[pivot]; p < end; p++) {
      const variable = lists[p];
      const first = start[variable];
      const elementsEnd = first + elementCount[variable];
      let to = first;
      let external = 0;
      let checksum = 0;
      for (let k = first; k < elementsEnd; k++) {
        const element = lists[k];
        if (length[element] === 0) continue;
        if (outside[element] === 0) {
          this.absorb(element, pivot);
          continue;
        }
        external += outside[element];
        checksum = (checksum + element) | 0;
        lists[to++] = element;
      }
      const keptElementsEnd = to;
      for (let k = elementsEnd, last = first + length[variable]; k < last; k++) {
        const neighbour = lists[k];
        if (weight[neighbour] === 0 || reachedBy[neighbour] === pivot) continue;
        external += weight[neighbour];
        checksum = (checksum + neighbour) | 0;
        lists[to++] = neighbour;
      }
      if (to === first) {
        this.eliminateWith(variable, pivot);
        continue;
      }
      // There is room for the new element: the list has lost the pivot, or an element that the pivot absorbed.
      lists[to] = lists[keptElementsEnd];
      lists[keptElementsEnd] = pivot;
      elementCount[variable] = keptElementsEnd - first + 1;
      length[variable] = to - first + 1;
      degree[variable] = Math.min(degree[variable], external);
      const bucket = (this.hash[variable] = (checksum & 0x7fffffff) % this.n);
      this.hashNext[variable] = this.hashFirst[bucket];
      this.hashFirst[bucket] = variable;
    }
  }

  /** Variables with equal lists stay alike to the end, so one can stand for all. */
  private mergeTwins(pivot: number): void {
    const { lists, start, length, weight, hash, hashFirst, hashNext } = this;
    for (let p = start[pivot], end = p + length[pivot]; p < end; p++) {
      if (weight[lists[p]] === 0) continue;
      const bucket = hash[lists[p]];
      for (let kept = hashFirst[bucket]; kept !== NONE && hashNext[kept] !== NONE; kept = hashNext[kept]) {
        if (weight[kept] > 0) this.mergeInto(kept);
      }
      hashFirst[bucket] = NONE;
    }
  }

  private mergeInto(kept: number): void {
    const { lists, start, length, weight, hashNext, comparedIn } = this;
    const comparison = ++this.comparison;
    for (let k = start[kept], end = k + length[kept]; k < end; k++) comparedIn[lists[k]] = comparison;
    for (let twin = hashNext[kept]; twin !== NONE; twin = hashNext[twin]) {
      if (length[twin] !== length[kept]) continue;
      const end = start[twin] + length[twin];
      let k = start[twin];
      while (k < end && comparedIn[lists[k]] === comparison) k++;
      if (k < end) continue;
      this.leader[twin] = kept;
      weight[kept] += weight[twin];
      weight[twin] = length[twin] = 0;
    }
  }

  private requeue(pivot: number): void {
    const { lists, start, length, weight, degree } = this;
    let to = start[pivot];
    let total = 0;
    for (let p = to, end = p + length[pivot]; p < end; p++) {
      if (weight[lists[p]] === 0) continue;
      total += weight[lists[p]];
      lists[to++] = lists[p];
    }
    length[pivot] = to - start[pivot];
    degree[pivot] = total;
    this.used = to;
    for (let p = start[pivot]; p < to; p++) {
      const variable = lists[p];
      degree[variable] = Math.min(degree[variable] + total, this.remaining) - weight[variable];
      this.queue.insert(variable, degree[variable]);
    }
  }

  /** Squeezes out the space of dead lists. */
  private compact(): void {
    const { n, lists, start, length } = this;
    const live = length.reduce((total, count) => total + count, 0);
    const packed = new Int32Array(2 * (live + n));
    let to = 0;
    for (let i = 0; i < n; i++) {
      const from = start[i];
      start[i] = to;
      for (let k = 0; k < length[i]; k++) packed[to++] = lists[from + k];
    }
    this.lists = packed;
    this.used = to;
  }
}
