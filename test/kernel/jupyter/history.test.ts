import fc from "fast-check";
import { expect, test } from "vitest";
import { History } from "../../../kernel/jupyter/history";

function historyOf(...inputs: string[]): History {
  const history = new History();
  for (const input of inputs) history.add(input);
  return history;
}

test.each([
  [{ hist_access_type: "tail", n: 2 }, [3, 4]],
  [{ hist_access_type: "tail", n: 0 }, []],
  [{ hist_access_type: "tail", n: 9 }, [1, 2, 3, 4]],
  [{ hist_access_type: "range", session: 0, start: 2, stop: 4 }, [2, 3]],
  [{ hist_access_type: "range", session: 1, start: 3, stop: null }, [3, 4]],
  [{ hist_access_type: "range", session: -1, start: 1, stop: 9 }, []],
  [{ hist_access_type: "search", pattern: "a*" }, [1, 3, 4]],
  [{ hist_access_type: "search", pattern: "a*", unique: true }, [3, 4]],
  [{ hist_access_type: "search", pattern: "?", n: 1 }, [3]],
])("%o selects lines %o", (request, lines) => {
  expect(
    historyOf("a", "b", "a", "ab")
      .query(request)
      .map(([, line]) => line),
  ).toEqual(lines);
});

test("outputs come with their inputs", () => {
  const history = historyOf("let a", "1");
  history.setOutput("1");
  expect(history.query({ hist_access_type: "tail", output: true })).toEqual([
    [1, 1, ["let a", null]],
    [1, 2, ["1", "1"]],
  ]);
});

test("a search matches what the equivalent regular expression does", () => {
  const word = fc.string({ unit: fc.constantFrom(..."ab*?\n"), maxLength: 6 });
  const property = fc.property(word, word, (text, pattern) => {
    const expected = new RegExp(`^${pattern.replaceAll("?", ".").replaceAll("*", ".*")}$`, "s").test(text);
    expect(historyOf(text).query({ hist_access_type: "search", pattern })).toHaveLength(expected ? 1 : 0);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
