export { eig } from "./eig";
export { eigh } from "./eigh";
export { expm } from "./expm";
export { logm, sqrtm } from "./roots";
export { schur } from "./schur";
