export { emitCell } from "./cell";
export type { CellOptions, CompiledCell, CompiledModule } from "./compiled";
export { emitModule } from "./module";
