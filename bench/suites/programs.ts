/** Whole programs, beside NumPy, Numba and JAX. */
import { measure, versions } from "../measure";
import { DATA_PROGRAMS } from "../programs/data";
import { GRID_PROGRAMS } from "../programs/grids";
import { meanRow, type Row } from "../report";

export async function run(only?: RegExp): Promise<Row[]> {
  const rows: Row[] = [];
  for (const workload of [...GRID_PROGRAMS, ...DATA_PROGRAMS]) {
    if (only?.test(workload.name) ?? true) rows.push(await measure(workload));
  }
  console.log([...versions.values()].join("\n"));
  if (only) return rows;
  const compiled = ["Numba", "JAX"].map((peer) => meanRow(`over ${peer}'s time`, rows, 1, peer));
  return [...rows, meanRow("over NumPy's time", rows, 0.4), ...compiled];
}
