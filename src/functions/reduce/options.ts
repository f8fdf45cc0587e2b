import { BOOLEAN_RULE, checkOptions, oneOf, type OptionRule } from "../../core/options";
import type { Per } from "../../loops/frame";
import { NO_OPTIONS, type ReductionOptions } from "../../loops/reduce";

export interface Options extends ReductionOptions {
  readonly per?: Per;
}
export type OptionRules = Readonly<Record<string, OptionRule>>;

export const USUAL_OPTIONS: OptionRules = { per: oneOf(["row", "col"]), skipNaN: BOOLEAN_RULE };
export const SPREAD_OPTIONS: OptionRules = {
  ...USUAL_OPTIONS,
  ddof: ["a number, 0 or more", (value) => typeof value === "number" && value >= 0],
};

/** Whether the options hold nothing that `rules` would refuse. */
export function areValid(options: object, rules: OptionRules): boolean {
  for (const name in options) {
    const value = (options as Record<string, unknown>)[name];
    if (!Object.hasOwn(rules, name) || (value !== undefined && !rules[name][1](value))) return false;
  }
  return true;
}

/** The checked options of a call. */
export function optionsOf(name: string, options: unknown, rules: OptionRules): Options {
  if (options === undefined) return NO_OPTIONS;
  const isObject = typeof options === "object" && options !== null;
  if (isObject && Object.getPrototypeOf(options) === Object.prototype && areValid(options, rules)) return options;
  const { per } = (options ?? {}) as Options;
  // Beside a direction, what else an object holds has always been ignored.
  const known = per
    ? Object.fromEntries(Object.keys(rules).map((key) => [key, Reflect.get(options as object, key)]))
    : options;
  checkOptions(name, known, rules);
  return known as Options;
}
