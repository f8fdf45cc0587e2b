import { DOTTED_OPERATORS } from "../../../src/core/protocol";
import { describe } from "../../../src/rules/describe";

type Binary = (left: unknown, right: unknown) => unknown;
type Method = (...operands: unknown[]) => unknown;

/** JavaScript's own operators. They take any values; `number` only satisfies the compiler. */
const NATIVE: Record<string, (left: number, right: number) => unknown> = {
  "+": (left, right) => left + right,
  "-": (left, right) => left - right,
  "*": (left, right) => left * right,
  "/": (left, right) => left / right,
  "%": (left, right) => left % right,
  "**": (left, right) => left ** right,
  "&": (left, right) => left & right,
  "|": (left, right) => left | right,
  "^": (left, right) => left ^ right,
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

const OPERATORS = [...Object.keys(NATIVE), ...Object.keys(DOTTED_OPERATORS)];

/** The binary operators, for operands whose types are known only at run time. */
export const binary: Readonly<Record<string, Binary>> = Object.fromEntries(
  OPERATORS.map((operator) => [operator, dispatcherFor(operator)]),
);

/** For `1./x` and `2.**x`, which are valid TypeScript: a user's class that has the plain method gets that. */
export const afterNumber: Readonly<Record<string, Binary>> = Object.fromEntries(
  ["/", "**"].map((plain): [string, Binary] => {
    const takesPlain = (value: unknown, name: string): boolean => !!methodOf(value, name) && !isLibraryValue(value);
    return [
      `.${plain}`,
      (left, right) =>
        binary[takesPlain(left, plain) || takesPlain(right, `r${plain}`) ? plain : `.${plain}`](left, right),
    ];
  }),
);

/** Negates a value whose type is known only at run time. */
export function negate(operand: unknown): unknown {
  const method = methodOf(operand, "u-");
  if (method) return method.call(operand);
  if (hasOperators(operand)) throw new TypeError(`Cannot negate ${nameOf(operand)}: it has no "u-" method.`);
  return -(operand as number);
}

function dispatcherFor(operator: string): Binary {
  const native = NATIVE[operator.replace(".", "")] as Binary;
  const reflected = `r${operator}`;
  return (left, right) => {
    if (!isObject(left) && !isObject(right)) return native(left, right);
    if (operator === "+" && (joinsText(left, right) || joinsText(right, left))) return String(left) + String(right);
    const own = methodOf(left, operator);
    if (own) return own.call(left, right);
    const other = methodOf(right, reflected);
    if (other) return other.call(right, left);
    // JavaScript would make NaN or "[object Object]" of a value that clearly is not meant for its operators.
    const isText = operator === "+" && (typeof left === "string" || typeof right === "string");
    if (isText || !(hasOperators(left) || hasOperators(right))) return native(left, right);
    throw new TypeError(
      `Cannot apply ${operator} to ${nameOf(left)} and ${nameOf(right)}: ` +
        `the left has no "${operator}" method and the right no "${reflected}".`,
    );
  };
}

function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

function joinsText(text: unknown, value: unknown): boolean {
  return typeof text === "string" && isLibraryValue(value);
}

function isLibraryValue(value: unknown): boolean {
  return methodOf(value, "r*") !== undefined && describe(value).kind !== "other";
}

/** Asks with `in` first, which a proxy that traps reads does not notice. */
export function methodOf(value: unknown, name: string): Method | undefined {
  if (!isObject(value) || !(name in value)) return undefined;
  const method: unknown = Reflect.get(value, name);
  return typeof method === "function" ? (method as Method) : undefined;
}

/** Whether the value defines arithmetic of its own and offers JavaScript's no number to work with. */
function hasOperators(value: unknown): boolean {
  if (!isObject(value)) return false;
  if (isLibraryValue(value)) return true;
  if (!OPERATORS.some((operator) => methodOf(value, operator) ?? methodOf(value, `r${operator}`))) return false;
  return value.valueOf === Object.prototype.valueOf && !(Symbol.toPrimitive in value);
}

function nameOf(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  if (typeof value !== "object") return typeof value;
  const { constructor } = value as { constructor?: { name?: string } };
  return constructor?.name || "object";
}
