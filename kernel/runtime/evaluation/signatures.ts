/** Compares the functions in two types. Unlike data, a function's value does not show what it takes and gives. */
import type { Sketch } from "../../common/compiled";
import { type Misfit, stepTo, wordsFor } from "./sketch";

/** Whether values go from the redeclared function to older code, or the other way. Outside any function, neither. */
type Flow = "out" | "in" | "none";

/** The sketches that the two types have at one place. */
interface Pair {
  readonly path: string;
  readonly before: Sketch;
  readonly now: Sketch;
  readonly flow: Flow;
}

const MISSING: Sketch = { kind: "missing" };

/**
 * The outermost place where a function in the variable `name` no longer suits calls that were written for `before`.
 *
 * @param instances Which version of an edited class those calls pass. As a rule it is the new one, since older code
 * makes its instances with the new constructor.
 */
export function changedSignature(
  name: string,
  before: readonly Sketch[],
  now: readonly Sketch[],
  instances: "new" | "old",
): Misfit | undefined {
  const seen = new Set<string>();
  const pending: Pair[] = [{ path: name, before: before[0], now: now[0], flow: "none" }];
  for (const pair of pending) {
    const { path, flow } = pair;
    const [olds, news] = [optionsOf(pair.before, before), optionsOf(pair.now, now)];
    if ([...olds, ...news].some(({ kind }) => kind === undefined)) continue;
    const [given, taken] = flow === "in" ? [olds, news] : [news, olds];
    if (flow !== "none" && !given.every((value) => taken.some((place) => fits(value, place)))) {
      return { was: `${path} was ${wordsFor(olds)}`, is: wordsFor(news) };
    }
    for (const old of olds) {
      const isAlike = ({ kind }: Sketch): boolean => kind === old.kind;
      const [next, ...others] = news.filter(isAlike);
      // Which object in one union stands for which in another cannot be told.
      if (!next || others.length > 0 || olds.filter(isAlike).length > 1) continue;
      if (flow === "in" && instances === "new" && old.className && old.className === next.className) continue;
      const key = `${before.indexOf(old)} ${now.indexOf(next)} ${flow}`;
      if (seen.has(key)) continue;
      seen.add(key);
      if (flow !== "in" && old.call && next.call && next.call.required > old.call.required) {
        return { was: `${path} had fewer parameters`, is: `a function of ${next.call.required}` };
      }
      pending.push(...partsOf({ path, before: old, now: next, flow }, before, now));
    }
  }
  return undefined;
}

function optionsOf(sketch: Sketch, sketches: readonly Sketch[]): Sketch[] {
  return sketch.options?.map((position) => sketches[position]) ?? [sketch];
}

/** A missing function needs no guard, since calling it throws. */
function fits({ kind }: Sketch, place: Sketch): boolean {
  if (kind === MISSING.kind) return place.kind === "undefined" || place.kind === "a function";
  return kind === place.kind || (place.kind === "an object" && place.members?.length === 0 && place.each === undefined);
}

function* partsOf(pair: Pair, before: readonly Sketch[], now: readonly Sketch[]): Generator<Pair> {
  const { path, before: old, now: next, flow } = pair;
  if (old.call && next.call) {
    const [results, parameters]: Flow[] = flow === "in" ? ["in", "out"] : ["out", "in"];
    yield { path: `${path}(…)`, before: before[old.call.result], now: now[next.call.result], flow: results };
    for (const [k, position] of old.call.parameters.slice(0, next.call.parameters.length).entries()) {
      const parameter = `${path}'s parameter ${k + 1}`;
      yield { path: parameter, before: before[position], now: now[next.call.parameters[k]], flow: parameters };
    }
  }
  for (const [key] of (flow === "in" ? next : old).members ?? []) {
    yield { path: path + stepTo(key), before: memberOf(old, key, before), now: memberOf(next, key, now), flow };
  }
  if (old.each !== undefined && next.each !== undefined) {
    yield { path: `${path}[…]`, before: before[old.each], now: now[next.each], flow };
  }
}

function memberOf({ members, each }: Sketch, key: string, sketches: readonly Sketch[]): Sketch {
  const position = members?.find(([name]) => name === key)?.[1] ?? each;
  return position === undefined ? MISSING : sketches[position];
}
