/** The names that are in scope in a cell beside the library's. */
export { checkbox, type Control, type ControlOptions, dropdown, slider, type SliderOptions } from "./interact/controls";
export { interact } from "./interact/interact";
export { latex, type Latex, type LatexOptions } from "./latex";
export * from "./plots";
export { progress, type ProgressOptions } from "./progress";
export { prompt } from "./prompt";
export { clearOutput, display, type DisplayHandle } from "./showing";
