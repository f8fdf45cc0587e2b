/** What the compiler calls for `svd(A).s` and its kin. Each takes the arguments, and throws the errors, of the whole. */
export { eighValues, eigValues } from "./eigen";
export { svdValues } from "./svd";
