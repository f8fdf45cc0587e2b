/** The names that are in scope in a cell beside the library's. */
export { clearOutput } from "./showing";
