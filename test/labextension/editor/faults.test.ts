import { expect, test } from "vitest";
import { Faults } from "../../../labextension/src/editor/faults";

const declaring = { id: "a", code: "const f = (i) => v[i];" };
const calling = { id: "b", code: "f(9)" };

function faultIn(code: string, start = 0, message = "") {
  return { version: 1, name: "IndexError", message, code, start, end: start + 1 };
}

function afterFailedCall(): Faults {
  const faults = new Faults();
  faults.add(faultIn(declaring.code), calling.id, [declaring, calling]);
  return faults;
}

test("a fault belongs to the cell that holds its code", () => {
  const faults = afterFailedCall();
  expect([faults.within(declaring).length, faults.within(calling).length]).toEqual([1, 0]);
});

test("of equal cells, the one that ran is marked", () => {
  const cells = ["a", "b", "c"].map((id) => ({ id, code: "v[9]" }));
  const faults = new Faults();
  faults.add(faultIn("v[9]"), "b", cells);
  expect(cells.map((cell) => faults.within(cell).length)).toEqual([0, 1, 0]);
});

test("an edit ends a fault, and undoing the edit does not bring it back", () => {
  const faults = afterFailedCall();
  faults.forgetEdited({ ...calling, code: "f(8)" });
  expect(faults.within(declaring)).toHaveLength(1);
  faults.forgetEdited({ ...declaring, code: "" });
  expect(faults.within(declaring)).toEqual([]);
});

test.each([declaring, calling])("running cell $id again ends the fault", ({ id }) => {
  const faults = afterFailedCall();
  faults.forgetRunOf(id);
  expect(faults.within(declaring)).toEqual([]);
});

test("a place shows only its latest fault", () => {
  const faults = afterFailedCall();
  faults.add(faultIn(declaring.code, 0, "latest"), "c", [declaring, calling]);
  expect(faults.within(declaring)).toMatchObject([{ message: "latest" }]);
});

test("offsets into text with Windows line ends are moved to the editor's", () => {
  const cell = { id: "a", code: "1\n2\nx" };
  const faults = new Faults();
  faults.add(faultIn("1\r\n2\r\nx", 6), "a", [cell]);
  expect(faults.within(cell)).toMatchObject([{ start: 4, end: 5 }]);
});
