import { measure, versions } from "../measure";
import { ratioOf, type Row } from "../report";
import { CORE, FURTHER, PORTABLE, type Workload } from "../workloads";

/** With `only`, the matching rows against their first peer alone, for tuning. */
export async function run(only?: string): Promise<Row[]> {
  const measureAll = async (workloads: readonly Workload[], env?: NodeJS.ProcessEnv): Promise<Row[]> => {
    const rows: Row[] = [];
    for (const workload of workloads) {
      if (workload.name.includes(only ?? "")) rows.push(await measure(workload, env, only === undefined));
    }
    return rows;
  };
  const core = await measureAll(CORE);
  const mean = Math.exp(core.reduce((total, row) => total + Math.log(ratioOf(row) ?? NaN), 0) / core.length);
  const summary =
    core.length === CORE.length
      ? [{ work: "geometric mean of the ratios above", value: mean, unit: "×", maxValue: 0.5 }]
      : [];
  const rows = [
    ...core,
    ...summary,
    ...(await measureAll(FURTHER)),
    ...(await measureAll(PORTABLE, { GRAMIAN_NATIVE: "0" })),
  ];
  console.log([...versions.values()].join("\n"));
  return rows;
}
