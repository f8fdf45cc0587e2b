/** Every operation of the library beside NumPy's or SciPy's. */
import { measureOperations } from "../operations/measure";
import { SIZES } from "../operations/operation";
import { meanRow, type Row } from "../report";

export { overview } from "../operations/overview";

export async function run(only?: RegExp): Promise<Row[]> {
  const groups = await measureOperations({ peer: "NumPy" }, only);
  const rows = groups.flatMap(([, found]) => found);
  const sizes = SIZES.map((size): [string, Row[]] => [size, rows.filter(({ work }) => work.includes(`; ${size},`))]);
  const means = [...groups, ...sizes].flatMap(([name, some]) => (some.length > 0 ? [meanRow(name, some)] : []));
  return [...rows, ...means, meanRow("all operations", rows, 0.5)];
}
