import { measure, versions } from "../measure";
import { meanRow, type Row } from "../report";
import { CORE, FURTHER, PORTABLE, type Workload } from "../workloads";

/** With `only`, the matching rows against their first peer alone, for tuning. */
export async function run(only?: RegExp): Promise<Row[]> {
  const measureAll = async (workloads: readonly Workload[], env?: NodeJS.ProcessEnv): Promise<Row[]> => {
    const rows: Row[] = [];
    for (const workload of workloads) {
      if (only?.test(workload.name) ?? true) rows.push(await measure(workload, env, only === undefined));
    }
    return rows;
  };
  const core = await measureAll(CORE);
  const summary = core.length === CORE.length ? [meanRow("the rows above", core, 0.5)] : [];
  const rows = [
    ...core,
    ...summary,
    ...(await measureAll(FURTHER)),
    ...(await measureAll(PORTABLE, { GRAMIAN_NATIVE: "0" })),
  ];
  console.log([...versions.values()].join("\n"));
  return rows;
}
