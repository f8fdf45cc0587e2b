/** The rules of the matrices that are built to a pattern. */
import { PARTS, unspread, validSizes } from "./building";
import { type Extent, plus, times, totalOf } from "./formula";
import { ifGiven, isGiven, needsArray, needsVector, needsWhole } from "./needs";
import type { Operand, Problem, Rule } from "./operand";
import { asDenseOperand, takingPlain } from "./plain";
import type { ResultShape } from "./results";
import {
  amountOf,
  colsOf,
  counted,
  differ,
  isMatrix,
  isScalar,
  operandText,
  problem,
  requireKind,
  rowsOf,
} from "./wording";

const isZero = ({ kind, value }: Operand): boolean => kind === "number" && value === 0;
/** A number that is not known may be a 0. */
const mayStretch = (block: Operand): boolean => block.kind === "number" && (block.value ?? 0) === 0;
const heightOf = (block: Operand): Extent => (mayStretch(block) ? undefined : isScalar(block) ? 1 : rowsOf(block));
const widthOf = (block: Operand): Extent =>
  mayStretch(block) ? undefined : isScalar(block) || block.kind === "vector" ? 1 : colsOf(block);

/** What the blocks of a line have in common. Zeros alone take one place. */
function sharedSize(line: readonly Operand[], sizeOf: (block: Operand) => Extent): Extent {
  return line.every(isZero) ? 1 : line.map(sizeOf).find((size) => size !== undefined);
}

/** The height of each row of blocks, and the width of each block. A 0 is as wide as the blocks above and below it. */
export function blockSizes(grid: readonly (readonly Operand[])[]): { heights: Extent[]; widths: Extent[][] } {
  const columnAt = (j: number, count: number): Operand[] =>
    grid.flatMap((row) => (row.length === count ? [row[j]] : []));
  return {
    heights: grid.map((row) => sharedSize(row, heightOf)),
    widths: grid.map((row) =>
      row.map((block, j) => (isZero(block) ? sharedSize(columnAt(j, row.length), widthOf) : widthOf(block))),
    ),
  };
}

function gridOf(rows: Operand | undefined): Operand[][] | undefined {
  const grid = rows?.items?.map((row) => (row.kind === "list" ? row.items?.map(asDenseOperand) : undefined));
  return grid?.every((row) => row !== undefined) ? grid : undefined;
}

const blocks: Rule = (rows) => {
  const isFlat = rows?.items?.some(({ kind }) => kind !== "list" && kind !== "unknown");
  if ((rows && rows.kind !== "list" && rows.kind !== "unknown") || isFlat) {
    return problem("TypeError", 0, "blocks needs an array of rows of blocks, as in blocks([[A, B], [C, D]]).");
  }
  const grid = gridOf(rows);
  if (!grid) return undefined;
  if (grid.length === 0 || grid.some((row) => row.length === 0)) {
    return problem("DimensionError", 0, "blocks needs at least 1 row, and at least 1 block in each.");
  }
  const foreign = grid.flat().map((block) => requireKind("blocks", block, 0, PARTS, "matrices, vectors or numbers"));
  const { heights, widths } = blockSizes(grid);
  const uneven = grid.map((row, i): Problem | undefined => {
    const odd = row.find((block) => differ(heightOf(block), heights[i]));
    const first = row.find((block) => heightOf(block) !== undefined);
    if (odd && first) {
      const sizes = `${counted(heights[i], "row")} but ${heightOf(odd)}`;
      return problem("DimensionError", 0, `Cannot put ${operandText(first)} beside ${operandText(odd)}: ${sizes}.`);
    }
    if (!differ(totalOf(widths[0]), totalOf(widths[i]))) return undefined;
    const sizes = `row 0 has ${counted(totalOf(widths[0]), "column")} but row ${i} has ${totalOf(widths[i])}`;
    return problem("DimensionError", 0, `The rows of blocks differ in width: ${sizes}.`);
  });
  return [...foreign, ...uneven].find(Boolean);
};

function diagonalBlock(part: Operand, position: number): Problem | undefined {
  if (part.kind !== "vector") {
    return (
      unspread("blockDiag", part, position) ?? requireKind("blockDiag", part, position, PARTS, "matrices or numbers")
    );
  }
  const advice = "Say which way it lies, with v.T or v.asColumn(), or spread it out with diag(v).";
  return problem(
    "DimensionError",
    position,
    `blockDiag needs matrices or numbers, not ${operandText(part)}. ${advice}`,
  );
}

const triangle = (name: string): Rule =>
  takingPlain(
    (A, k) => requireKind(name, A, 0, ["matrix", "sparse"], "a matrix") ?? needsWhole(name, k, 1, "the diagonal"),
  );

const repeatsOf = (repeats: readonly Operand[]): readonly Operand[] | undefined =>
  repeats[0]?.kind === "list" ? repeats[0].items : repeats;

const tile: Rule = (x, ...given) => {
  const repeats = repeatsOf(given);
  const count = repeats?.length ?? 1;
  return (
    needsArray("tile", x && asDenseOperand(x)) ??
    (count === 1 || count === 2
      ? repeats && validSizes(repeats, 1)
      : problem("TypeError", 1, "tile needs one or two counts of repeats, as in tile(A, 2, 3)."))
  );
};

export const STRUCTURE_RULES: Readonly<Record<string, Rule>> = {
  triu: triangle("triu"),
  tril: triangle("tril"),
  blocks,
  blockDiag: takingPlain((...parts) => parts.map(diagonalBlock).find(Boolean)),
  toeplitz: takingPlain((column, row) => needsVector("toeplitz", column) ?? needsVector("toeplitz", ifGiven(row), 1)),
  vander: takingPlain((x, n) => needsVector("vander", x) ?? (isGiven(n) ? validSizes([n], 1) : undefined)),
  meshgrid: takingPlain((x, y) => needsVector("meshgrid", x) ?? needsVector("meshgrid", y, 1)),
  tile,
};

export const STRUCTURE_SHAPES: Readonly<Record<string, ResultShape>> = {
  diag(values, k) {
    const size = typeof k?.value === "number" ? plus(rowsOf(values), Math.abs(k.value)) : undefined;
    return k && [size, size];
  },
  blocks(rows) {
    const grid = gridOf(rows);
    const sizes = grid && blockSizes(grid);
    return sizes && [totalOf(sizes.heights), sizes.widths.map(totalOf).find((width) => width !== undefined)];
  },
  blockDiag: (...parts) =>
    [rowsOf, colsOf].map((sizeOf) => totalOf(parts.map((part) => (isScalar(part) ? 1 : sizeOf(asDenseOperand(part)))))),
  tile(given, ...counts) {
    const x = asDenseOperand(given);
    const repeats = repeatsOf(counts)?.map(amountOf);
    if (!repeats || !x.shape) return undefined;
    const across = times(x.shape.at(-1), repeats.at(-1));
    if (!isMatrix(x) && repeats.length === 1) return [across];
    return [times(isMatrix(x) ? rowsOf(x) : 1, repeats.length === 2 ? repeats[0] : 1), across];
  },
};
