export { bincount, histogramCounts } from "./counts";
export { flip, roll } from "./moves";
export { nonzero, searchSorted } from "./positions";
