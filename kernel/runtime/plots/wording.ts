import { oneLine } from "../../../wire/markup";

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** " in 2 series (a, b)", or nothing for a lone unnamed one. */
export function describeSeries(series: readonly { readonly name?: string }[]): string {
  const names = series.flatMap(({ name }) => (name ? [oneLine(name, 40)] : []));
  const list = names.length > 0 && names.length <= 10 ? ` (${names.join(", ")})` : "";
  return series.length > 1 ? ` in ${series.length} series${list}` : list;
}
