import { expect, test } from "vitest";
import { ones, zeros } from "../../../src";
import { allocate } from "../../../src/core/strided";
import { loadKoffi, nativeAllowed } from "../../../src/native/ffi";

test("a large array starts on a cache line, where native code may say so", () => {
  for (let rows = 9000; rows < 9008; rows++) {
    const { data } = allocate("f64", rows, 1).storage;
    const start = nativeAllowed() ? loadKoffi().address(data.buffer) : 0n;
    expect([(start + BigInt(data.byteOffset)) % 64n, data.length]).toEqual([0n, rows]);
  }
});

test("a typed array that a user gets is the whole of its buffer, though a spare of its size is at hand", () => {
  const spent = ones(9000);
  spent.storage.release();
  const values = zeros(9001).block(0, 9000).toTypedArray();
  expect([values.byteOffset, values.buffer.byteLength]).toEqual([0, 72000]);
  expect(() => spent.get(0)).toThrow("freed");
  expect(zeros(9000).toArray().some(Boolean)).toBe(false);
});
