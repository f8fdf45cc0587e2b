/** The names that are in scope in a cell beside the library's. */
export * from "./plots";
export { progress, type ProgressOptions } from "./progress";
export { prompt } from "./prompt";
export { clearOutput, display, type DisplayHandle } from "./showing";
