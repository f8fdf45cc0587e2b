export { rand, randint, randn } from "./distributions";
export { seed } from "./generator";
export { choice, permutation, shuffle } from "./sampling";
