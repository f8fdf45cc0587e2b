import { groupStarts } from "../compressed";
import type { Elimination } from "./minimum-degree";

/** The fronts of a multifrontal factorisation, numbered so that each directly follows its descendants. */
export interface AssemblyTree {
  /** The front that is meant to eliminate each variable. */
  readonly frontOf: Int32Array;
  readonly childCounts: Int32Array;
  /** How many numbers the factors take, if no pivot is put off. */
  readonly factorSize: number;
  /** About how many multiplications they take. */
  readonly work: number;
}

/** A child joins its parent if the joint front holds no more needless zeros than this many, or this share. */
const ZEROS_ALLOWED = 12;
const SHARE_OF_ZEROS_ALLOWED = 0.08;

/** Groups the steps of an elimination into fronts. Uses the arrays of `elimination` as workspace. */
export function assemblyTree(elimination: Elimination): AssemblyTree {
  const { leader, parent, pivotCount, borderCount } = elimination;
  const root = leader.length - 1;
  const fronts = amalgamate(elimination);

  // Parents come after their children, so one pass up finds subtree sizes, and one pass down hands out the numbers.
  const subtreeSize = new Int32Array(root + 1).fill(1);
  let factorSize = pivotCount[root] ** 2;
  let work = pivotCount[root] ** 3 / 3;
  for (const front of fronts.subarray(0, -1)) {
    parent[front] = finalLeader(leader, parent[front]);
    subtreeSize[parent[front]] += subtreeSize[front];
    factorSize += pivotCount[front] * (pivotCount[front] + 2 * borderCount[front]);
    work += ((pivotCount[front] + borderCount[front]) ** 3 - borderCount[front] ** 3) / 3;
  }
  const number = new Int32Array(root + 1);
  const nextFree = new Int32Array(root + 1);
  const childCounts = new Int32Array(fronts.length);
  number[root] = fronts.length - 1;
  nextFree[root] = number[root] - 1;
  for (let k = fronts.length - 2; k >= 0; k--) {
    const front = fronts[k];
    number[front] = nextFree[parent[front]];
    nextFree[front] = number[front] - 1;
    nextFree[parent[front]] -= subtreeSize[front];
    childCounts[number[parent[front]]]++;
  }
  const frontOf = new Int32Array(root).map((_, variable) => number[finalLeader(leader, variable)]);
  return { frontOf, childCounts, factorSize, work };
}

/** Trades a few stored zeros for fewer and larger fronts. Returns the steps that remain. */
function amalgamate({ steps, leader, parent, pivotCount, borderCount }: Elimination): Int32Array {
  const root = leader.length - 1;
  const zeros = new Float64Array(root + 1);
  return steps.filter((child) => {
    const host = parent[child];
    if (host === root) return true;
    const pivots = pivotCount[child] + pivotCount[host];
    const padding = pivotCount[child] * (pivotCount[host] + borderCount[host] - borderCount[child]);
    const jointZeros = zeros[child] + zeros[host] + padding;
    const jointSize = pivots * (pivots / 2 + borderCount[host]);
    if (jointZeros > Math.max(ZEROS_ALLOWED, SHARE_OF_ZEROS_ALLOWED * jointSize)) return true;
    leader[child] = host;
    pivotCount[host] = pivots;
    zeros[host] = jointZeros;
    return false;
  });
}

function finalLeader(leader: Int32Array, variable: number): number {
  while (leader[variable] !== variable) {
    leader[variable] = leader[leader[variable]];
    variable = leader[variable];
  }
  return variable;
}

/** The numbers 0, 1, … sorted by their `keys`; those with key `g` are from `starts[g]` up to `starts[g + 1]`. */
export function groupByKey(keys: Int32Array, groups: number): { starts: Int32Array; members: Int32Array } {
  const starts = groupStarts(keys, groups);
  const next = starts.slice();
  const members = new Int32Array(keys.length);
  for (let k = 0; k < keys.length; k++) members[next[keys[k]]++] = k;
  return { starts, members };
}
