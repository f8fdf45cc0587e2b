export * from "./basic";
export * from "./choosing";
export * from "./elementary";
export * from "./special";
