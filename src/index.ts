export * from "./basics";
export * from "./structure";
export * from "./rearrange";
export * from "./statistics";
export * from "./linalg";
export * from "./signal";
export * from "./files";
