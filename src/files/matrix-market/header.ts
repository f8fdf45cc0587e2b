import { lineError, type Lines, quoted } from "../io/lines";
import { fileError } from "../io/source";

const WORDS = {
  object: ["matrix", "vector"],
  format: ["coordinate", "array"],
  field: ["real", "double", "integer", "unsigned-integer", "complex", "pattern"],
  symmetry: ["general", "symmetric", "skew-symmetric", "hermitian"],
} as const;

type Banner = { readonly [Part in keyof typeof WORDS]: (typeof WORDS)[Part][number] };

export interface Header extends Banner {
  readonly rows: number;
  readonly cols: number;
  /** How many entries the file lists, before any are mirrored. */
  readonly entries: number;
  readonly hasBanner: boolean;
}

/** A line with something on it, cut at its spaces. */
export interface Fields {
  readonly line: number;
  readonly text: string;
  readonly words: readonly string[];
}

/** The next line that is neither blank nor a comment. A banner counts as a comment unless it is wanted. */
export function nextFields(lines: Lines, wantsBanner: boolean = false): Fields | undefined {
  for (let raw = lines.next(); raw !== undefined; raw = lines.next()) {
    const text = raw.trim();
    const isComment =
      /^[%#]/.test(text) && !(wantsBanner && /^%+\s*MatrixMarket\s+(?:matrix|vector)\b|^%%MatrixMarket/i.test(text));
    if (text !== "" && !isComment) return { line: lines.count, text, words: text.split(/\s+/) };
  }
  return undefined;
}

/** Reads up to and including the line of sizes. */
export function readHeader(lines: Lines): Header {
  const { file } = lines;
  const first = nextFields(lines, true);
  const banner = first?.text.startsWith("%") ? parseBanner(first, file) : undefined;
  const sizeLine = banner ? nextFields(lines) : first;
  if (!sizeLine) throw fileError(file, banner ? "ends before its line of sizes." : "is empty, or holds only comments.");

  const { line, text, words } = sizeLine;
  const { object, format, field, symmetry }: Banner = banner ?? {
    object: "matrix",
    format: words.length === 2 ? "array" : "coordinate",
    field: "real",
    symmetry: "general",
  };
  const names = ["rows", ...(object === "matrix" ? ["columns"] : []), ...(format === "coordinate" ? ["entries"] : [])];
  if (words.length !== names.length || !words.every((word) => /^\+?\d{1,18}$/.test(word))) {
    const expected = banner ? `the numbers of ${names.join(", ")}` : 'a banner that starts with "%%MatrixMarket"';
    throw lineError({ file, line, text }, `expected ${expected}, but found ${quoted(text)}.`);
  }
  const sizes = words.map(Number);
  const [rows, cols] = [sizes[0], object === "matrix" ? sizes[1] : 1];
  if (symmetry !== "general" && rows !== cols) {
    throw lineError({ file, line, text }, `a ${symmetry} matrix must be square, but this one is ${rows}×${cols}.`);
  }
  const triangle = (rows * (symmetry === "skew-symmetric" ? rows - 1 : rows + 1)) / 2;
  const entries = format === "coordinate" ? sizes[sizes.length - 1] : symmetry === "general" ? rows * cols : triangle;
  return { object, format, field, symmetry, rows, cols, entries, hasBanner: banner !== undefined };
}

function parseBanner({ line, text }: Fields, file: string): Banner {
  const words = text
    .toLowerCase()
    .replace(/^%+\s*matrixmarket/, "")
    .trim()
    .split(/\s+/);
  const parts = Object.entries(WORDS).map(([part, allowed]: [string, readonly string[]], index) => {
    const word = words[index] ?? "";
    if (allowed.includes(word)) return [part, word];
    const found = word === "" ? "is missing" : `is ${quoted(word)}`;
    throw lineError({ file, line, text }, `the banner's ${part} ${found}. It must be one of ${allowed.join(", ")}.`);
  });
  const banner = Object.fromEntries(parts) as Banner;
  if (banner.format === "array" && banner.field === "pattern") {
    throw lineError({ file, line, text }, 'a "pattern" has no values, so it cannot be in "array" format.');
  }
  return banner;
}
