import { expect, test } from "vitest";
import { excerpt, placeOf, reportErrors } from "../../../kernel/common/excerpt";

test("lines end in any way", () => {
  expect(placeOf("a\r\nb\rc\nde", 8)).toEqual({ line: 4, column: 2 });
});

test("the caret is under the span, past tabs and wide characters", () => {
  expect(excerpt("1;\n\t行列 ** B\n2;", { start: 7, end: 9 })).toEqual(["2 | \t行列 ** B", "  | \t     ^^"]);
});

test("a span over several lines shows its first, and an empty one still has a caret", () => {
  expect(excerpt("f([\n])", { start: 2, end: 5 })).toEqual(["1 | f([", "  |   ^"]);
  expect(excerpt("a", { start: 1, end: 1 })).toEqual(["1 | a", "  |  ^"]);
});

test("a long line is cut around the span", () => {
  const [line, carets] = excerpt(`${"a".repeat(9000)}*${"b".repeat(9000)}`, { start: 9000, end: 9001 });
  expect(line.length).toBeLessThan(200);
  expect(line[carets.indexOf("^")]).toBe("*");
});

test("a report is named after the first error, and leaves warnings out", () => {
  const warning = { severity: "warning", name: "Warning", message: "w", start: 0, end: 1 } as const;
  const error = { severity: "error", name: "IndexError", message: "e", start: 1, end: 2 } as const;
  expect(reportErrors("ab", [warning])).toBeUndefined();
  expect(reportErrors("ab", [warning, error])).toEqual({
    ename: "IndexError",
    evalue: "e",
    traceback: ["IndexError: e", "1 | ab", "  |  ^"],
  });
});
