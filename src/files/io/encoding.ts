import type * as Chardet from "chardet";
import type * as Iconv from "iconv-lite";
import { Buffer, buffers, loadPackage } from "../../platform";
import { bytesAt, fileError, type Source } from "./source";

const SAMPLE_BYTES = 2 ** 16;

export interface Encoding {
  readonly name: string;
  /** The length of the byte-order mark. */
  readonly start: number;
  /** A code page leaves no mark in a file, so it can only be guessed. */
  readonly guessed: boolean;
}

const BYTE_ORDER_MARKS = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
] as const;

/** Code pages in which whole words, and not only accented letters, lie outside ASCII. */
const NON_LATIN = /^(windows-(125[1356]|874)|KOI8-R|Shift_JIS|GB18030|Big5|EUC-)/;

export function iconv(): typeof Iconv {
  return loadPackage<typeof Iconv>("iconv-lite");
}

/** The encoding of a text file: the one that it marks, else the one asked for, else the likeliest. */
export function detectEncoding(source: Source, wanted?: string): Encoding {
  const sample = bytesAt(source, 0, SAMPLE_BYTES);
  const signature = sample.toString("hex", 0, 8);
  const [mark, marked] = BYTE_ORDER_MARKS.find(([bytes]) => signature.startsWith(bytes)) ?? [];
  if (mark !== undefined && marked !== undefined) return { name: marked, start: mark.length / 2, guessed: false };
  if (wanted !== undefined) return { name: wanted, start: 0, guessed: false };

  const wide = unmarkedUtf16(sample);
  if (wide) return { name: wide, start: 0, guessed: false };
  if (sample.includes(0) && sample.filter((byte) => byte === 0).length > 1 + sample.length / 1000) {
    throw fileError(
      source.file,
      "is not a text file, but binary data. Use readBinary for raw numbers, or readMat for a MATLAB 4 file.",
    );
  }

  // The sample may end in the middle of a character.
  const whole =
    source.size > sample.length ? sample.subarray(0, sample.findLastIndex((byte) => byte < 0x80) + 1) : sample;
  if (buffers.isUtf8(whole)) return { name: "utf-8", start: 0, guessed: false };
  return { name: isMostlyUtf8(whole) ? "utf-8" : guessCodePage(whole), start: 0, guessed: true };
}

/** A stray byte does not make a file of well-formed characters into one of another code page. */
function isMostlyUtf8(sample: Buffer): boolean {
  const characters = sample.toString("utf8").match(/[\x80-\uffff]/g) ?? [];
  return 3 * characters.filter((character) => character === "\ufffd").length < characters.length;
}

/** Digits and separators in UTF-16 have a zero in every other byte. */
function unmarkedUtf16(sample: Buffer): string | undefined {
  const zeros = [0, 0];
  for (let i = sample.indexOf(0); i >= 0; i = sample.indexOf(0, i + 1)) zeros[i % 2]++;
  const [even, odd] = zeros;
  if (odd > sample.length / 4 && even < odd / 8) return "utf-16le";
  if (even > sample.length / 4 && odd < even / 8) return "utf-16be";
  return undefined;
}

function guessCodePage(sample: Buffer): string {
  // Digits would drown the few words that tell code pages apart.
  const words = (sample.toString("latin1").match(/[^\0-@]+/g) ?? []).filter((word) => /[\x80-\xff]/.test(word));
  const text = words.join(" ");
  const matches = loadPackage<typeof Chardet>("chardet")
    .analyse(Buffer.from(` ${text} `, "latin1"))
    .filter(({ name }) => iconv().encodingExists(name));
  const foreignLetters = text.replace(/[^\x80-\xff]/g, "").length;
  if (/[\x80-\xff]{3}/.test(text) && foreignLetters > 0.6 * text.length) {
    const match = matches.find(({ name, confidence }) => NON_LATIN.test(name) && confidence > 10);
    return match?.name ?? "windows-1251";
  }
  // Among Latin code pages, a header is too little to go on unless it has bytes that are rare in Western words.
  const central = /[a-z][\x8d\x8f\x9d\x9f\xa5\xb9\xbe\xbf]|[\x8c\x9c\xa3\xaf\xb3\xb9\xbf][a-z]/.test(text);
  return central ? "windows-1250" : "windows-1252";
}
