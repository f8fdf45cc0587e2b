/** Opens a workbook with SheetJS, which sees a zip archive only after its sizes have been checked. */
import type * as Xlsx from "@e965/xlsx";
import { Buffer, loadPackage } from "../../platform";
import { wrongFormat } from "../io/formats";
import { quoted } from "../io/lines";
import { listed } from "../io/notes";
import { bytesAt, fileError, type Source } from "../io/source";
import { isZip, unzip, zipEntries, zipped } from "../io/zip";
import { reporter } from "../reporter";

/** SheetJS needs about ten times as much of the JavaScript heap. */
const MAX_WORKBOOK_BYTES = 2 ** 27;
const NOT_NEEDED = /^xl\/(?:media|embeddings|printerSettings|pivotCache)\/|vbaProject/;

export interface Sheet {
  readonly name: string;
  /** By row and column, with gaps. */
  readonly cells: readonly (readonly (Xlsx.CellObject | undefined)[] | undefined)[];
  /** Whether its dates count from 1904, as old Macs' do. */
  readonly from1904: boolean;
}

export const sheetJs = (): typeof Xlsx => loadPackage<typeof Xlsx>("@e965/xlsx");

export function isWorkbook(source: Source): boolean {
  if (!isZip(source)) return bytesAt(source, 0, 4).toString("hex") === "d0cf11e0";
  return zipEntries(source).some(({ name }) => /^xl\/workbook\.(?:xml|bin)$/i.test(name));
}

/** The chosen sheet, or else the first visible one that has cells. */
export function openSheet(source: Source, wanted: string | number | undefined): Sheet {
  const { file } = source;
  if (!isWorkbook(source)) throw wrongFormat(source, "an Excel workbook", "readExcel");
  const bytes = checkedBytes(source);
  const parse = (sheets: number | string): Xlsx.WorkBook => {
    try {
      const reading = { cellNF: true, cellText: false, cellHTML: false, sheetStubs: true };
      return sheetJs().read(bytes, { type: "buffer", dense: true, nodim: true, sheets, ...reading });
    } catch (error) {
      const { message } = error as Error;
      if (/password|encrypt/i.test(message)) throw fileError(file, "needs a password. Save a copy that has none.");
      throw fileError(file, `is not an Excel workbook, or a damaged one (${String(message).slice(0, 100)}).`);
    }
  };
  const first = parse(wanted ?? 0);
  const names = first.SheetNames;
  const sheetAt = (index: number, book: Xlsx.WorkBook): Sheet => {
    const sheet = book.Sheets[names[index]];
    if (!sheet) throw fileError(file, `is damaged: its sheet ${quoted(names[index])} cannot be read.`);
    return { name: names[index], cells: sheet["!data"] ?? [], from1904: Boolean(book.Workbook?.WBProps?.date1904) };
  };

  if (wanted !== undefined) {
    const index =
      typeof wanted === "number" ? wanted : names.findIndex((name) => name.toLowerCase() === wanted.toLowerCase());
    if (index >= 0 && index < names.length) return sheetAt(index, first);
    const all = names.slice(0, 30).map(quoted).join(", ");
    throw fileError(file, `has no sheet ${JSON.stringify(wanted)}. Its sheets, counted from 0, are ${all}.`);
  }
  const visible = names.map((_, index) => index).filter((index) => !first.Workbook?.Sheets?.[index]?.Hidden);
  for (const [k, index] of visible.slice(0, 20).entries()) {
    const sheet = sheetAt(index, first.Sheets[names[index]] ? first : parse(index));
    if (!Object.values(sheet.cells).some((row) => row && Object.values(row).some((cell) => cell?.v !== undefined)))
      continue;
    const others = visible.slice(k + 1).map((other) => quoted(names[other]));
    if (others.length > 0)
      reporter().warn(`${file}: read the sheet ${quoted(sheet.name)}. Pass { sheet } for it or for ${listed(others)}.`);
    return sheet;
  }
  throw fileError(file, "is empty.");
}

function checkedBytes(source: Source): Buffer {
  const entries = isZip(source) ? zipEntries(source).filter(({ name }) => !NOT_NEEDED.test(name)) : undefined;
  const size = entries?.reduce((total, entry) => total + entry.size + 2 ** 12, 0) ?? 4 * source.size;
  if (size > MAX_WORKBOOK_BYTES) {
    throw fileError(
      source.file,
      "would expand to more than the limit of 128 MiB for a workbook. Save the sheet as CSV.",
    );
  }
  if (!entries) return bytesAt(source, 0, source.size);
  // By these parts SheetJS would take the file for another kind, whose repeated rows have no limit.
  const parts = entries
    .filter(({ name }) => !/manifest\.xml|objectdata\.xml|\.iwa$|\.zip$/i.test(name))
    .map((entry) => {
      const content = unzip(source, entry);
      return { name: entry.name, chunks: () => [content] };
    });
  return Buffer.concat([...zipped(parts)]);
}
