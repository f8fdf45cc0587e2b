import type { Condition, Filter } from "../../../wire/grid";
import { clipText } from "../../../wire/sheet/cell-text";
import { element, named } from "../dom";
import type { GridModel } from "./model";
import { type Destination, parseDestination, parseRange } from "./parsing";

/** How many columns on each side of the current one a filter offers. */
const NEARBY_COLUMNS = 100;
const ANY_COLUMN = "any";

export function goToForm({ saved }: GridModel, onGo: (destination: Destination) => Promise<void>): HTMLFormElement {
  const input = textInput(saved.cols === 1 ? "Row" : "Row, column", "gramian-mod-wide");
  return form("Go to a cell", "Go", [input], () => onGo(parseDestination(input.value, saved)));
}

export function filterForm(model: GridModel, currentCol: number, onAdd: (filter: Filter) => void): HTMLFormElement {
  const column = columnChoice(model, currentCol);
  const kind = named("Condition", element("select", ""));
  kind.append(new Option("is between", "range"), new Option("is NaN", "nan"), new Option("is not NaN", "not-nan"));
  if (model.savedSheet.layout === "table") kind.append(new Option("contains", "contains"));
  const [min, max, text] = [textInput("Minimum"), textInput("Maximum"), textInput("Text", "gramian-mod-wide")];
  const showFields = (): void => {
    min.hidden = max.hidden = kind.value !== "range";
    text.hidden = kind.value !== "contains";
    column.options[0].text = kind.value === "not-nan" ? "Every column" : "Any column";
  };
  kind.addEventListener("change", showFields);
  showFields();
  const condition = (): Condition => {
    if (kind.value === "range") return parseRange(min.value, max.value);
    return kind.value === "contains"
      ? { kind: "contains", text: text.value }
      : { kind: kind.value as "nan" | "not-nan" };
  };
  return form("Filter rows", "Apply", [column, kind, min, max, text], () =>
    onAdd({ col: column.value === ANY_COLUMN ? undefined : Number(column.value), condition: condition() }),
  );
}

function columnChoice(model: GridModel, currentCol: number): HTMLSelectElement {
  const select = named("Column", element("select", "", new Option("", ANY_COLUMN)));
  const end = Math.min(model.cols, currentCol + NEARBY_COLUMNS);
  for (let col = Math.max(0, currentCol - NEARBY_COLUMNS); col < end; col++) {
    select.add(new Option(clipText(model.columnName(col) ?? `Column ${col}`, 30), String(col)));
  }
  select.value = String(currentCol);
  select.hidden = model.cols === 1;
  return select;
}

function textInput(name: string, className: string = ""): HTMLInputElement {
  const input = named(name, element("input", className));
  input.placeholder = name;
  input.autocomplete = "off";
  input.spellcheck = false;
  return input;
}

/** A one-line form that shows what `submit` throws beside its fields. */
function form(name: string, verb: string, fields: HTMLElement[], submit: () => void | Promise<void>): HTMLFormElement {
  const problem = element("span", "gramian-Grid-problem");
  problem.setAttribute("role", "alert");
  const node = element("form", "gramian-Grid-form", ...fields, element("button", "gramian-Grid-button", verb), problem);
  node.setAttribute("aria-label", name);
  const attempt = async (): Promise<void> => {
    problem.textContent = "";
    try {
      await submit();
    } catch (error) {
      problem.textContent = (error as Error).message;
    }
  };
  node.addEventListener("submit", (event) => {
    event.preventDefault();
    void attempt();
  });
  return node;
}
