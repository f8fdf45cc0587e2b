/** The functions that fuse, for the compiler. Loading their modules fills these tables, and the table of rules. */
import "./each-element";
import "./reduce";

export { REDUCTIONS } from "../dense/sinks";
export { ELEMENT_FUNCTIONS } from "./each-element/declare";
