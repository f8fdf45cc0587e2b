import { readFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { beforeAll, expect, it } from "vitest";
import * as g from "../../../src";
import { runPython } from "../../support/python";
import { parseErrorOf, useScratch } from "./scratch";

const { folder, path, save, warnings } = useScratch();
const red = g.Matrix.from(16, 24, (i, j) => (10 * i + j) / 255);
const picture = { red, green: red.map((value) => 1 - value), blue: g.full(16, 24, 0.2) };
const distance = (A: g.Matrix, B: g.Matrix) => g.max(g.abs(A.sub(B)));
const READ = ["RGB.png", "RGBA.png", "L.png", "LA.png", "P.png", "1.png", "RGB.jpg", "L.jpg", "progressive.jpg"];
const TURNED = [2, 3, 4, 5, 6, 7, 8].map((turn) => `turn${turn}.jpg`);

beforeAll(() => {
  for (const ending of ["png", "jpg"]) {
    g.writeImage(path(`ours.${ending}`), picture, { quality: 100 });
    g.writeImage(path(`gray.${ending}`), red, { quality: 100 });
  }
  const program = `
import numpy as np
from PIL import Image, ImageOps
red = 10 * np.arange(16)[:, None] + np.arange(24)
for ending, tolerance in [("png", 0), ("jpg", 3)]:
    np.testing.assert_allclose(np.array(Image.open("ours." + ending), int), np.dstack([red, 255 - red, 0 * red + 51]), atol=tolerance)
    np.testing.assert_allclose(np.array(Image.open("gray." + ending).convert("L"), int), red, atol=tolerance)
source = Image.open("ours.png")
for mode in ["RGB", "RGBA", "L", "LA", "P", "1"]: source.convert(mode).save(mode + ".png")
for mode in ["RGB", "L"]: source.convert(mode).save(mode + ".jpg", subsampling=0)
source.save("progressive.jpg", progressive=True, subsampling=0)
for turn in range(2, 9):
    exif = Image.Exif()
    exif[0x112] = turn
    source.save(f"turn{turn}.jpg", exif=exif, subsampling=0)
for name in ${JSON.stringify([...READ, ...TURNED])}:
    seen = ImageOps.exif_transpose(Image.open(name)).convert("RGB")
    np.savez(name + ".npz", gray=np.array(seen.convert("L")) / 255, **dict(zip(["red", "green", "blue"], np.moveaxis(np.array(seen) / 255, 2, 0))))
Image.fromarray(np.array([[0, 1, 65535]], "u2")).save("deep.png")
source.putalpha(51)
source.save("faint.png")
`;
  runPython(program, { cwd: folder });
});

it.each([...READ, ...TURNED])("reads %s as Pillow does", (name) => {
  const [ours, theirs] = [g.readImage(path(name)), g.readNpz(path(`${name}.npz`))];
  expect([Object.keys(ours), warnings]).toEqual([["gray", "red", "green", "blue"], []]);
  for (const [key, channel] of Object.entries(ours)) {
    expect(255 * distance(channel, theirs[key])).toBeLessThanOrEqual(
      name.endsWith("jpg") ? 4 : key === "gray" ? 0.51 : 0,
    );
  }
});

it("keeps sixteen bits, and transparency", () => {
  expect(g.readImage(path("deep.png")).gray.toArray()).toEqual([[0, 1 / 65535, 1]]);
  const faint = g.readImage(path("faint.png"));
  g.writeImage(path("again.png"), faint);
  expect([g.readImage(path("again.png")).alpha?.get(0, 0), warnings[0]]).toEqual([
    0.2,
    expect.stringContaining("alpha"),
  ]);
});

it.each([
  ["picture.png", 1e-15],
  ["picture.jpg", 4 / 255],
])("still reads the saved sample %s", (name, tolerance) => {
  expect(distance(g.readImage(join(__dirname, "samples", name)).green, picture.green)).toBeLessThan(tolerance);
});

it("clips with a warning, and refuses what is no picture", () => {
  g.writeImage(path("a.png"), g.matrix([[-1, 255]]));
  expect([g.readImage(path("a.png")).gray.toArray(), warnings]).toEqual([
    [[0, 1]],
    [expect.stringContaining("such as 255")],
  ]);
  expect(() => g.writeImage(path("a.png"), g.matrix([[NaN]]))).toThrow(g.NonFiniteError);
  expect(() => g.writeImage(path("a.png"), { ...picture, blue: g.eye(2) })).toThrow(g.DimensionError);
  expect(() => g.writeImage(path("a.gif"), red)).toThrow(/ends in \.png/);
});

it("refuses a header that lies", () => {
  const message = (bytes: Buffer) => parseErrorOf(() => g.readImage(save(bytes))).message;
  const png = (height: number) => {
    const bytes = readFileSync(path("ours.png"));
    bytes.writeUInt32BE(height, 20);
    bytes.writeUInt32BE(crc32(bytes.subarray(12, 29)), 29);
    return bytes;
  };
  expect(message(png(1e9))).toMatch(/24×1000000000 pixels, past the limit/);
  for (const height of [15, 17, 1e6]) expect(message(png(height))).toMatch(/size is not the one/);
  const jpeg = readFileSync(path("RGB.jpg"));
  jpeg.writeUInt32BE(8000 * 0x10001, jpeg.indexOf(Buffer.from([0xff, 0xc0])) + 5);
  expect(message(jpeg)).toMatch(/too short for its 8000×8000/);
});

it.each(["P.png", "turn6.jpg"])("gives a picture or a ParseError for any damage to %s", (name) => {
  const whole = readFileSync(path(name));
  let errors = 0;
  const property = fc.property(fc.nat(250), fc.nat(255), fc.nat(4 * whole.length), (at, value, length) => {
    try {
      g.readImage(
        save(
          Buffer.from(whole)
            .fill(value, at, at + 1)
            .subarray(0, length),
        ),
      );
    } catch (error) {
      if (!(error instanceof g.ParseError)) throw error;
      errors++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150, unbiased: true });
  expect(errors).toBeGreaterThan(20);
});
