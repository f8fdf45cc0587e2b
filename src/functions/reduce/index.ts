import "./norms";

export * from "./median";
export * from "./searches";
export * from "./totals";
