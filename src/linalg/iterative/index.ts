export { eigsh } from "./eigsh";
export { cg, gmres } from "./solvers";
export { svds } from "./svds";
