import type { Inputs, Workload } from "../workloads";

interface Sources {
  readonly Gramian: string;
  readonly NumPy: string;
  readonly Numba: string;
  readonly JAX: string;
}

/** Each source defines `run`, which takes the inputs in order and changes none of them. */
export function program(name: string, inputs: Inputs, sources: Sources, maxRatio: number = 1.15): Workload {
  const body = `result = run(${Object.keys(inputs).join(", ")})`;
  const programs = Object.fromEntries(Object.entries(sources).map(([engine, setUp]) => [engine, { setUp, body }]));
  return { name, inputs, repeats: 2, maxRatio, programs };
}
