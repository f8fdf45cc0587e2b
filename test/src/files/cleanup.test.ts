import { readdirSync, readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { cleanUpAbandonedFiles } from "../../../src/files/io/cleanup";
import { writeWhole } from "../../../src/files/io/sink";
import { bytesAt, withSource } from "../../../src/files/io/source";
import { useScratch } from "./scratch";

const { folder, save } = useScratch();

/** A time-out terminates the code as a forced interrupt does, without running `finally`. */
const terminate = (work) => expect(() => runInNewContext("work()", { work }, { timeout: 1000 })).toThrow("timed out");

test("a terminated write loses its draft, and leaves the old file whole", () => {
  const file = save("old");
  function* chunks() {
    yield Buffer.from("new");
    for (;;);
  }
  terminate(() => writeWhole(file, chunks()));
  expect(readdirSync(folder)).toHaveLength(2);
  cleanUpAbandonedFiles();
  expect(readdirSync(folder)).toEqual(["data.txt"]);
  expect(readFileSync(file, "utf8")).toBe("old");
});

test("the file of a terminated read is closed", () => {
  const file = save("old");
  let source;
  terminate(() =>
    withSource(file, (opened) => {
      for (source = opened; ;);
    }),
  );
  expect(bytesAt(source, 0, 3).toString()).toBe("old");
  cleanUpAbandonedFiles();
  expect(() => bytesAt(source, 0, 3)).toThrow("EBADF");
});
