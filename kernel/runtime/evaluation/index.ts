export { Evaluator, type EvaluatorOptions, type Outcome } from "./evaluator";
export type { Failure } from "./failure";
