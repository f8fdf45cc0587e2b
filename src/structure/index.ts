export { blockDiag, blocks } from "./blocks";
export { meshgrid, tile, toeplitz, vander } from "./patterns";
export { tril, triu } from "./triangles";
