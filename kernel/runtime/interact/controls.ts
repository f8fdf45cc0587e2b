import { inspect } from "node:util";
import { BOOLEAN_RULE, checkOptions, type OptionRule } from "../../../src/files/io/options";
import type { ControlForm, Position } from "../messages";

/** What every control takes. */
export interface ControlOptions<T> {
  /** Where it starts. */
  readonly value?: T;
  /** Shown beside it, in place of its name. */
  readonly label?: string;
}

/** The options of `slider`. */
export interface SliderOptions extends ControlOptions<number> {
  /** The distance between its stops; with `log`, in powers of ten. */
  readonly step?: number;
  /** Moves by equal factors. Both ends must be positive. */
  readonly log?: boolean;
}

/** A slider, checkbox or choice for `interact`, which gives values of type `T`. */
export interface Control<T> {
  /** The value that it starts with. */
  readonly value: T;
}

export class FormControl<T> implements Control<T> {
  readonly value: T;

  constructor(
    readonly form: ControlForm,
    readonly label: string | undefined,
    readonly valueAt: (position: Position) => T,
  ) {
    this.value = valueAt(form.position);
  }
}

const LABEL: OptionRule = ["a string", (value) => typeof value === "string"];

/**
 * A slider from `min` to `max`, for `interact`. It starts at `min`. Between whole numbers it moves in steps of 1, unless
 * both lie from −1 to 1; otherwise it has a hundred steps or more. The last argument is the step, or options.
 *
 * @example slider(0, 2, { step: 0.05, value: 1 })
 */
export function slider(min: number, max: number, options: SliderOptions | number = {}): Control<number> {
  const settings = typeof options === "number" ? { step: options } : options;
  if (!(Number.isFinite(min) && Number.isFinite(max) && min < max)) {
    throw new RangeError(`slider needs two finite numbers, the lower first, not ${inspect(min)} and ${inspect(max)}.`);
  }
  checkOptions("slider", settings, {
    step: ["a positive number", (step) => Number.isFinite(step) && (step as number) > 0],
    value: [`a number from ${min} to ${max}`, (value) => typeof value === "number" && value >= min && value <= max],
    log: BOOLEAN_RULE,
    label: LABEL,
  });
  const { log = false, value = min, label } = settings;
  if (log && min <= 0) throw new RangeError(`A logarithmic slider cannot start at ${min}. Its ends must be positive.`);
  const step = settings.step ?? (log ? 0.1 : defaultStep(min, max));
  const whole = !log && [min, max, step, value].every(Number.isInteger);
  const valueAt = (position: Position): number => {
    // The front end adds steps in floating point, and would give 0.30000000000000004.
    const tidy = whole ? Math.round(Number(position)) : Number(Number(position).toPrecision(15));
    return position === value ? value : Math.min(Math.max(tidy, min), max);
  };
  return new FormControl({ kind: "slider", min, max, step, log, whole, position: value }, label, valueAt);
}

function defaultStep(min: number, max: number): number {
  if (Number.isInteger(min) && Number.isInteger(max) && (min < -1 || max > 1)) return 1;
  return Number(`1e${Math.floor(Math.log10(max - min) + 1e-9) - 2}`);
}

/**
 * A checkbox for `interact`, which starts off unless told otherwise.
 *
 * @example checkbox(true)
 */
export function checkbox(options: ControlOptions<boolean> | boolean = {}): Control<boolean> {
  const settings = typeof options === "boolean" ? { value: options } : options;
  checkOptions("checkbox", settings, { value: BOOLEAN_RULE, label: LABEL });
  return new FormControl({ kind: "checkbox", position: settings.value ?? false }, settings.label, Boolean);
}

/**
 * A menu for `interact`: of the items of a list, or of an object's values by their names. It starts at the first.
 *
 * @example dropdown({ identity: eye(2), doubling: 2 * eye(2) })
 */
export function dropdown<const T>(items: readonly T[], options?: ControlOptions<NoInfer<T>>): Control<T>;
export function dropdown<T extends object>(items: T, options?: ControlOptions<T[keyof T]>): Control<T[keyof T]>;
export function dropdown(items: object, options: ControlOptions<unknown> = {}): Control<unknown> {
  const entries: [string, unknown][] = Array.isArray(items)
    ? Array.from(items, (item, k) => [nameOf(item, k), item])
    : Object.entries(typeof items === "object" ? (items ?? {}) : {});
  if (entries.length === 0) {
    throw new TypeError(`dropdown needs a list or an object of things to choose from, not ${inspect(items)}.`);
  }
  const values = entries.map(([, value]) => value);
  checkOptions("dropdown", options, { value: ["one of its items", (value) => values.includes(value)], label: LABEL });
  const position = options.value === undefined ? 0 : values.indexOf(options.value);
  const names = entries.map(([name]) => name);
  return new FormControl({ kind: "dropdown", names, position }, options.label, (index) => values[Number(index)]);
}

function nameOf(item: unknown, index: number): string {
  if (typeof item === "function") return item.name || `item ${index}`;
  return typeof item === "object" && item !== null ? `item ${index}` : String(item);
}
