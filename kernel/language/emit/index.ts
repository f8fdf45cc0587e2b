export { emitCell } from "./cell";
export type { CellOptions, CompiledCell, CompiledModule } from "../../common/compiled";
export { emitModule } from "./module";
