export { nullSpace, orth } from "./bases";
export { rref } from "./rref";
