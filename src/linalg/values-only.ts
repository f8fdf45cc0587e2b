/** What the compiler calls for `svd(A).s` and its kin. Each takes the arguments, and throws the errors, of the whole. */
export { eigValues } from "./eigenproblems/eig";
export { eighValues } from "./eigenproblems/eigh";
export { svdValues } from "./svd";
