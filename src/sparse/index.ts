export { sparse } from "./build";
export { sparseDiags, sparseEye } from "./diagonals";
export { SparseMatrix } from "./sparse-matrix";
export type { SparseVector } from "./sparse-vector";
