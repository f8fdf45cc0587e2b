import { codeIcon, copyIcon, downloadIcon, filterIcon, LabIcon, searchIcon } from "@jupyterlab/ui-components";
import { FULL_PRECISION } from "../../../wire/sheet/cell-text";
import type { Style } from "../../../wire/sheet/number-format";
import { button, element, named } from "../dom";

const heatIcon = new LabIcon({
  name: "gramian:heat-map",
  svgstr: `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><g class="jp-icon3" fill="#616161">
    <path d="M2 2h5.5v5.5H2z"/><path d="M8.5 2H14v5.5H8.5z" opacity=".45"/>
    <path d="M2 8.5h5.5V14H2z" opacity=".2"/><path d="M8.5 8.5H14V14H8.5z" opacity=".75"/></g></svg>`,
});

export type FormName = "filter" | "go-to" | "copy-as";

export interface ToolbarActions {
  setStyle(style: Style): void;
  toggleHeat(): void;
  toggleForm(name: FormName): void;
  copy(): void;
  download(): void;
}

export interface ToolbarState {
  readonly style: Style;
  readonly hasHeat: boolean;
  readonly form?: FormName;
  /** Tools that need all the data are off in a preview. */
  readonly isPreview: boolean;
}

export class Toolbar {
  readonly node = element("div", "gramian-Grid-tools");
  private readonly precision = named("Number format", element("select", "gramian-Grid-precision"));
  private readonly heat: HTMLButtonElement;
  private readonly filter: HTMLButtonElement;
  private readonly goTo: HTMLButtonElement;
  private readonly copyAs: HTMLButtonElement;
  private readonly download: HTMLButtonElement;

  constructor(actions: ToolbarActions) {
    for (let digits = 1; digits <= FULL_PRECISION; digits++) {
      const text = digits === FULL_PRECISION ? "All digits" : `${digits} digit${digits === 1 ? "" : "s"}`;
      this.precision.add(new Option(text, String(digits)));
    }
    this.precision.add(new Option("Fractions", "fractions"));
    this.precision.addEventListener("change", () => actions.setStyle(Number(this.precision.value) || "fractions"));
    this.heat = tool("Heat map", heatIcon, actions.toggleHeat);
    this.filter = tool("Filter rows", filterIcon, () => actions.toggleForm("filter"));
    this.goTo = tool("Go to a cell", searchIcon, () => actions.toggleForm("go-to"));
    this.download = tool("Download as CSV", downloadIcon, actions.download);
    this.copyAs = tool("Copy as code or LaTeX", codeIcon, () => actions.toggleForm("copy-as"));
    const copy = tool("Copy as tab-separated text", copyIcon, actions.copy);
    this.node.append(this.precision, this.heat, this.filter, this.goTo, copy, this.copyAs, this.download);
    this.node.setAttribute("role", "group");
    this.node.setAttribute("aria-label", "Grid tools");
  }

  update({ style, hasHeat, form, isPreview }: ToolbarState): void {
    if (this.precision.value !== String(style)) this.precision.value = String(style);
    this.heat.setAttribute("aria-pressed", String(hasHeat && !isPreview));
    this.filter.setAttribute("aria-expanded", String(form === "filter"));
    this.goTo.setAttribute("aria-expanded", String(form === "go-to"));
    this.copyAs.setAttribute("aria-expanded", String(form === "copy-as"));
    for (const control of [this.heat, this.filter, this.download]) control.disabled = isPreview;
  }
}

function tool(name: string, icon: LabIcon, onClick: () => void): HTMLButtonElement {
  return named(name, button("gramian-Grid-tool", icon.element({ tag: "span" }), onClick));
}
