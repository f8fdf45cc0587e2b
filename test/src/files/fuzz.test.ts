import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { type CsvOptions, ParseError, readCsv, readMatrixMarket, readNpy } from "../../../src";
import { DTYPES } from "../../../src/core/dtype";
import { useScratch } from "./scratch";

const { save, warnings } = useScratch();
const sample = (name: string) => readFileSync(join(__dirname, "samples", name), "latin1");
const PIECES = [...'\n\r\0\t ,;."#%$-+e019()\xff\xa0', "NA", "inf", "x", "1e999", "sep=", "\xff\xfe", "1,234", '""'];
const piece = fc.constantFrom(...PIECES, "9007199254740993");
const dtype = fc.constantFrom(...DTYPES);

/** One of the texts with a few pieces cut out, put in or exchanged. */
function damaged(texts: string[]) {
  const edit = fc.tuple(fc.nat(300), fc.nat(3), fc.oneof(piece, fc.constant("")));
  return fc.tuple(fc.constantFrom(...texts), fc.array(edit, { maxLength: 5 })).map(([text, edits]) =>
    edits.reduce((current, [place, cut, added]) => {
      const at = place % (current.length + 1);
      return current.slice(0, at) + added + current.slice(at + cut);
    }, text),
  );
}

/** The value, or the message of a ParseError. Any other error fails the test. */
function outcome<T>(read: (file: string) => T, content: string): T | string {
  try {
    return read(save(Buffer.from(content, "latin1")));
  } catch (error) {
    if (error instanceof ParseError) return error.message;
    throw error;
  }
}

function expectValuesAndErrors<O>(
  read: (file: string, options: O) => unknown,
  texts: fc.Arbitrary<string>,
  options: fc.Arbitrary<O>,
) {
  const seen = new Set<string>();
  fc.assert(
    fc.property(texts, options, (text, chosen) => void seen.add(typeof outcome((file) => read(file, chosen), text))),
    { seed: 1, numRuns: 2000 },
  );
  expect([...seen].sort()).toEqual(["object", "string"]);
}

const tables = fc.oneof(
  damaged([
    'Title\n\nx;y;z\n1,5;"a;b";3\n1.234,5;c;\n',
    "1,2\r\n3.5,4e2\r\n5,6\r\n",
    "# a b\n 1  2\n-3 .4\n",
    "x\ty\n1\t2\n3\t4\n",
    "v\n1\n2\n",
    "Gain 10\n\nt x id\n1 2 a # b\n3 4 c\n",
  ]),
  fc.array(piece, { maxLength: 30 }).map((pieces) => pieces.join("")),
);

it("readCsv gives a value or a ParseError", () => {
  const options = fc.record(
    {
      dtype,
      header: fc.boolean(),
      delimiter: fc.constantFrom(",", " ", ".", "-", "\\"),
      decimal: fc.constantFrom(".", ","),
      columns: fc.constantFrom([0], ["y", 0]),
      maxRows: fc.nat(2),
      skipRows: fc.nat(2),
    },
    { requiredKeys: [] },
  ) as fc.Arbitrary<CsvOptions>;
  const texts = fc.oneof({ weight: 9, arbitrary: tables }, damaged([gzipSync("1,2\n3,4\n").toString("latin1")]));
  expectValuesAndErrors(readCsv, texts, fc.oneof(fc.constant({}), options));
});

it("readCsv gives the same with and without its fast path", () => {
  // A missing value that looks like a number sends every row through the tokenizer.
  const readWith = (missing: string[]) => (file: string) => {
    warnings.length = 0;
    return [readCsv(file, { missing }).toArray(), ...warnings];
  };
  const withoutAdvice = (result: unknown) => (typeof result === "string" ? result.split(" Pass {")[0] : result);
  fc.assert(
    fc.property(tables, (text) => {
      expect(withoutAdvice(outcome(readWith([]), text))).toEqual(withoutAdvice(outcome(readWith(["777"]), text)));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it("readNpy gives a value or a ParseError", () => {
  const types = ["<f8", ">i8", "<f2", "<c8", "|b1"];
  const texts = damaged(types.map((type) => sample("table.npy").replace("<f8", type)));
  expectValuesAndErrors(readNpy, texts, fc.record({ dtype }));
});

it("readMatrixMarket gives a value or a ParseError", () => {
  const kinds = ["real general", "integer symmetric", "real skew-symmetric", "complex hermitian"];
  const texts = ["dense.mtx", "sparse.mtx"].flatMap((name) =>
    kinds.map((kind) => sample(name).replace(kinds[0], kind)),
  );
  expectValuesAndErrors(readMatrixMarket, damaged([...texts, "2 2 1\n1 2 3\n"]), fc.record({ dtype }));
});
