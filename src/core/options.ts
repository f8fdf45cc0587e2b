/** Checks the options that a public function is given. */
import { inspect } from "../platform";

/** What one option may be, in words, and a test for it. */
export type OptionRule = readonly [expected: string, accepts: (value: unknown) => boolean];

export function oneOf(values: readonly unknown[]): OptionRule {
  return [`one of ${values.map((value) => JSON.stringify(value)).join(", ")}`, (value) => values.includes(value)];
}

export const BOOLEAN_RULE: OptionRule = ["true or false", (value) => typeof value === "boolean"];
export const COUNT_RULE: OptionRule = [
  "a whole number, 0 or more",
  (value) => Number.isSafeInteger(value) && (value as number) >= 0,
];

/** Refuses unknown options too: a misspelt one would otherwise leave a guess in force without a word. */
export function checkOptions(caller: string, options: unknown, rules: Readonly<Record<string, OptionRule>>): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError(`${caller} takes its options as an object, not ${inspect(options, { depth: 0 })}.`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      throw new TypeError(`${caller} has no option "${name}". Its options are ${Object.keys(rules).join(", ")}.`);
    }
    const [expected, accepts] = rules[name];
    if (value !== undefined && !accepts(value)) {
      throw new TypeError(`The option ${name} of ${caller} must be ${expected}, not ${inspect(value, { depth: 0 })}.`);
    }
  }
}
