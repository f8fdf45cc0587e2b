/** Tells a file's format from its first bytes, so that a reader that was given another can name the right one. */
import { bytesAt, fileError, type Source } from "./source";

interface FileFormat {
  /** Matches the start of the file, as Latin-1 text. */
  readonly signature: RegExp;
  readonly name: string;
  /** The function that reads it, or else what to do. */
  readonly reader?: string;
  readonly advice?: string;
}

/* eslint-disable no-control-regex */
const FORMATS: readonly FileFormat[] = [
  { signature: /^\x93NUMPY/, name: "a NumPy file", reader: "readNpy" },
  { signature: /^PK\x03\x04.{26}[^\0]{1,200}?\.npy/s, name: "an .npz archive", reader: "readNpz" },
  {
    signature: /^PK\x03\x04.{26}mimetype/s,
    name: "an OpenDocument file",
    advice: "Save it as .xlsx, and use readExcel",
  },
  {
    signature: /^PK\x03\x04.{26}(?:\[Content_Types\]|_rels\/|docProps\/|xl\/)|^\xd0\xcf\x11\xe0\xa1\xb1/s,
    name: "an Excel workbook or another Office file",
    reader: "readExcel",
  },
  {
    signature: /^PK\x03\x04/,
    name: "a zip archive",
    advice: "If it is an Excel workbook, use readExcel. Otherwise unpack it first",
  },
  { signature: /^MATLAB \d\.\d MAT-file|^.{124}(?:\0\x01IM|\x01\0MI)/s, name: "a MATLAB file", reader: "readMat" },
  { signature: /^Octave-1-[LB]/, name: "in Octave's binary format", advice: "Save it with -v7, and use readMat" },
  { signature: /^\x89HDF\r\n/, name: "an HDF5 file", advice: "Save its arrays as .npz, or as .mat with -v7" },
  { signature: /^\x89PNG\r\n/, name: "a PNG picture", reader: "readImage" },
  { signature: /^\xff\xd8\xff[\xc0-\xfe]/, name: "a JPEG picture", reader: "readImage" },
  {
    signature: /^GIF8[79]a|^RIFF.{4}WEBP|^II\*\0|^MM\0\*|^.{4}ftyp(?:heic|avif)|^BM.{4}\0{4}/s,
    name: "a picture that is neither PNG nor JPEG",
    advice: "Save it as one of those, and use readImage",
  },
  { signature: /^%%MatrixMarket/i, name: "a Matrix Market file", reader: "readMatrixMarket" },
  { signature: /^%PDF-/, name: "a PDF document" },
  { signature: /^\x80[\x02-\x05][\x95\]}(c]/, name: "a Python pickle, which is never loaded" },
  { signature: /^PAR1\x15|^ARROW1\0/, name: "a Parquet or Arrow file", advice: "Save it as CSV first" },
  { signature: /^(?:RDX[23]\n)?X\n\0\0\0[\x02\x03]/, name: "one of R's data files", advice: "Save it with write.csv" },
  { signature: /^SQLite format 3/, name: "an SQLite database" },
  {
    signature: /^BZh\d1AY|^\xfd7zXZ|^\x28\xb5\x2f\xfd|^7z\xbc\xaf|^.{257}ustar/s,
    name: "an archive that is not gzip",
    advice: "Unpack it first",
  },
  {
    signature: /^(?:\xef\xbb\xbf)?\s*<(?:!doctype html|html[\s>])/i,
    name: "a web page",
    advice: "Download the raw file instead",
  },
];
/* eslint-enable no-control-regex */

/** Raw numbers may start with anything, but hardly with one of these. */
export function hasLongSignature(source: Source): boolean {
  return /^(?:\x93NUMPY|MATLAB \d\.\d|\x89PNG\r\n|\x89HDF\r\n|%%MatrixMarket)/.test(
    bytesAt(source, 0, 16).toString("latin1"),
  );
}

/** What a file is and how to read it, as the end of a sentence, if it is of a known format that is not `reader`'s. */
export function otherFormat(source: Source, reader?: string): string | undefined {
  const start = bytesAt(source, 0, 512).toString("latin1");
  const format = FORMATS.find(({ signature }) => signature.test(start));
  if (!format || (reader !== undefined && format.reader === reader)) return undefined;
  const advice = format.reader ? `Use ${format.reader}` : format.advice;
  return `is ${format.name}.${advice ? ` ${advice}.` : ""}`;
}

export function refuseOtherFormat(source: Source, reader?: string): void {
  const problem = otherFormat(source, reader);
  if (problem) throw fileError(source.file, problem);
}

/** The error for a file that lacks the signature of `expected`. */
export function wrongFormat(source: Source, expected: string, reader: string): Error {
  if (source.size === 0) return fileError(source.file, "is empty.");
  const isText = !bytesAt(source, 0, 512).some((byte) => byte < 9);
  const hint = isText ? ", but text. For a table, use readCsv or readTable." : ".";
  return fileError(source.file, otherFormat(source, reader) ?? `is not ${expected}${hint}`);
}
