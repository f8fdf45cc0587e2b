/** Controls as the models of Jupyter's widgets, version 8. */
import type { ControlForm, Position, ShownControl } from "../runtime/messages";
import type { Fields } from "./codec";

function model(module: string, name: string, view: string, state: Fields): Fields {
  const source = `@jupyter-widgets/${module}`;
  return {
    _model_module: source,
    _model_module_version: "2.0.0",
    _model_name: `${name}Model`,
    _view_module: source,
    _view_module_version: "2.0.0",
    _view_name: `${view}View`,
    ...state,
  };
}

export function reference(id: string): string {
  return `IPY_MODEL_${id}`;
}

export const LAYOUT_STATE = model("base", "Layout", "Layout", { width: "440px", max_width: "98%" });
export const BOX_LAYOUT_STATE = model("base", "Layout", "Layout", {});

/** Gives the labels of one panel the same width, so that its controls line up. */
export function styleState(controls: readonly ShownControl[]): Fields {
  const longest = Math.max(...controls.map(({ label }) => label.length));
  const state = { description_width: `${Math.min(longest + 1, 24)}ch` };
  return { ...model("base", "DescriptionStyle", "Style", state), _model_module: "@jupyter-widgets/controls" };
}

export function boxState(children: readonly string[], layout: string): Fields {
  return model("controls", "VBox", "VBox", { children: children.map(reference), layout: reference(layout) });
}

export function controlState(control: ShownControl, layout: string, style: string): Fields {
  const state = {
    description: control.label,
    layout: reference(layout),
    style: reference(style),
    [positionKey(control)]: control.position,
  };
  if (control.kind === "checkbox") return model("controls", "Checkbox", "Checkbox", state);
  if (control.kind === "dropdown") {
    return model("controls", "Dropdown", "Dropdown", { ...state, _options_labels: control.names });
  }
  const { min, max, step, log, whole } = control;
  const name = log ? "FloatLogSlider" : whole ? "IntSlider" : "FloatSlider";
  const decimals = Math.min(Math.max(-Math.floor(Math.log10(step)), 0) + (isRound(step) ? 0 : 1), 15);
  const scale = log
    ? { base: 10, min: Math.log10(min), max: Math.log10(max), readout_format: ".3g" }
    : { min, max, readout_format: whole ? "d" : `.${decimals}f` };
  return model("controls", name, name, { ...state, ...scale, step, continuous_update: true });
}

function isRound(step: number): boolean {
  return !step.toExponential().includes(".");
}

/** The member of a control's state that says where it stands. */
export function positionKey({ kind }: ControlForm): string {
  return kind === "dropdown" ? "index" : "value";
}

export function isPositionOf(control: ControlForm, position: unknown): position is Position {
  if (control.kind === "checkbox") return typeof position === "boolean";
  if (control.kind === "slider") return Number.isFinite(position);
  return Number.isInteger(position) && control.names[position as number] !== undefined;
}

/** What stands for a control where there are no widgets. */
export function describeControl(control: ShownControl): string {
  if (control.kind === "checkbox") return `${control.label}: a checkbox`;
  if (control.kind === "dropdown") return `${control.label}: a choice of ${control.names.slice(0, 20).join(", ")}`;
  return `${control.label}: a slider from ${control.min} to ${control.max}`;
}
