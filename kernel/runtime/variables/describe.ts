/** What the Variables panel and the debugger say of one value. */
import { types } from "node:util";
import { bytesOf } from "../../../src/core/dtype";
import type { Array2D } from "../../../src/table";
import { wellFormed } from "../../../wire/sheet/cell-text";
import type { VariableRow } from "../../../wire/variables";
import { gridSourceOf } from "../display/grid-values";
import { shapeText } from "../display/source";
import { elementsOf } from "./flaws";
import { byteLengthOf, classNameOf, GETTER, isObject, lengthOf, libraryClassOf, membersOf } from "./members";
import { previewOf } from "./preview";

/** The element type of a longer list is not worked out. */
const MOST_TYPED_ITEMS = 256;
const TYPED_ELEMENTS: Readonly<Record<string, string>> = { Float: "f", Int: "i", Uint: "u", BigInt: "i", BigUint: "u" };

type Facts = Pick<VariableRow, "kind" | "shape" | "elements" | "bytes" | "isGrid">;

export function describe(name: string, value: unknown): VariableRow {
  return {
    name: wellFormed(name),
    ...factsOf(value),
    preview: previewOf(value),
    flaws: flawsOf(value),
    hasMembers: membersOf(value, 0).count > 0 || undefined,
  };
}

function flawsOf(value: unknown): VariableRow["flaws"] {
  const elements = elementsOf(value);
  if (!elements) return undefined;
  if (elements.count > elements.stretch) return "unknown";
  const tally = { nan: 0, infinite: 0 };
  elements.search(0, elements.count, tally);
  return tally.nan + tally.infinite > 0 ? tally : undefined;
}

function kindOf(value: unknown): string {
  if (isObject(value)) return classNameOf(value);
  if (value === GETTER) return "getter";
  return value === null ? "null" : types.isProxy(value) ? "Proxy" : typeof value;
}

function factsOf(value: unknown): Facts {
  const kind = kindOf(value);
  if (typeof value === "string") return { kind, shape: String(value.length) };
  if (!isObject(value)) return { kind };
  const made = libraryClassOf(value);
  if (made === "Array2D") {
    const { rows, cols } = value as Array2D<unknown>;
    return { kind, shape: shapeText(rows, cols), isGrid: true };
  }
  if (made) return { kind, ...arrayFacts(value) };
  const length = lengthOf(value);
  if (length === undefined) return { kind };
  if (types.isTypedArray(value)) {
    const [, family = "", bits] = /^(\D+)(\d+)/.exec(kind) ?? [];
    const elements = Object.hasOwn(TYPED_ELEMENTS, family) ? TYPED_ELEMENTS[family] + bits : undefined;
    return { kind, shape: String(length), elements, bytes: byteLengthOf(value) };
  }
  const kinds = new Set(
    length > MOST_TYPED_ITEMS ? [] : membersOf(value, length).members.map(([, item]) => kindOf(item)),
  );
  return { kind, shape: String(length), elements: kinds.size === 1 ? [...kinds][0] : undefined };
}

/** A view counts the elements that it shows, although it shares them. */
function arrayFacts(value: object): Partial<Facts> {
  const source = gridSourceOf(value);
  if (!source || source.sheet.layout === "table") return {};
  const { sheet, isVector } = source;
  const bytes =
    sheet.layout === "sparse"
      ? sheet.rowStarts.byteLength + sheet.columns.byteLength + sheet.values.byteLength
      : sheet.rows * sheet.cols * bytesOf(sheet.dtype);
  const shape = isVector ? String(sheet.rows) : shapeText(sheet.rows, sheet.cols);
  return { shape, elements: sheet.dtype, bytes, isGrid: true };
}
