export { readNpy, writeNpy } from "./binary/npy";
export { type BinaryOptions, readBinary, writeBinary, type WriteBinaryOptions } from "./binary/raw";
export type { CsvOptions } from "./csv/options";
export { readCsv } from "./csv/read";
export { writeCsv, type WriteCsvOptions } from "./csv/write";
export type { ReadOptions } from "./io/options";
export { readMatrixMarket } from "./matrix-market/read";
export { writeMatrixMarket } from "./matrix-market/write";
