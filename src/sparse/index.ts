export { sparse } from "./build";
export { SparseMatrix } from "./sparse-matrix";
export type { SparseVector } from "./sparse-vector";
