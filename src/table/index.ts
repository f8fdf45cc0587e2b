export { Array2D } from "./array2d";
export type { Array2DView } from "./view";
