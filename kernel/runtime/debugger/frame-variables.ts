/** Gives the variables of a stopped call the names that the user wrote, and leaves out those that were generated. */
import { MARK } from "../../common/compiled";
import { isObject, type Member, ownValue } from "../variables/members";

/** What Node, or the evaluator, gives every file. */
const MODULE_NAMES = new Set(["require", "module", "exports", "__filename", "__dirname", "arguments"]);
/** How TypeScript compiles an import. */
const IMPORT = /\bconst (\w+_\d+) = (?:__import\w+\()?require\(/g;

export interface FrameInfo {
  readonly position: number;
  readonly url: string;
  /** For each of its scopes, innermost first, whether it is one of those that hold a whole cell or file. */
  readonly isOuter: readonly boolean[];
  readonly isTopLevel: boolean;
}

function variablesIn(scopes: readonly object[]): Map<string, unknown> {
  const variables = new Map<string, unknown>();
  for (const scope of scopes) {
    for (const name of Object.getOwnPropertyNames(scope)) {
      if (!name.includes(MARK) && !variables.has(name)) variables.set(name, ownValue(scope, name));
    }
  }
  return variables;
}

/** An export has a getter, which the compiler or Node has put there. */
function exportOf(module: object, name: string): unknown {
  try {
    return Reflect.get(module, name);
  } catch {
    return undefined;
  }
}

export class FrameVariables {
  /** Those of the function and of the functions around it. */
  readonly locals: Map<string, unknown>;
  /** Those that V8 has for the top level. */
  readonly outer: Map<string, unknown>;

  /** `objects` are the scopes, and then `this` if it is an object. */
  constructor(
    readonly info: FrameInfo,
    objects: readonly object[],
  ) {
    const { isOuter } = info;
    this.locals = variablesIn(objects.filter((_, k) => isOuter[k] === false));
    this.outer = variablesIn(objects.filter((_, k) => isOuter[k]));
    const receiver = objects.at(isOuter.length);
    if (receiver && receiver !== globalThis && !info.isTopLevel) this.locals.set("this", receiver);
    // V8 does not tell a CommonJS file's wrapper from any other function.
    if (!isOuter.includes(true)) for (const name of MODULE_NAMES) this.locals.delete(name);
  }

  /** A file's top level. Compiled, its exports and imports are members of objects, and `code` shows which. */
  fileVariables(code: string, library: Readonly<Record<string, unknown>>): Member[] {
    const holders = ["exports", ...Array.from(code.matchAll(IMPORT), ([, name]) => name)];
    const held = holders.flatMap((holder): Member[] => {
      const module = this.outer.get(holder);
      const names = Array.from(
        code.matchAll(new RegExp(`\\b${holder}\\.([\\p{ID_Continue}$]+)`, "gu")),
        ([, name]) => name,
      );
      return isObject(module) ? names.map((name) => [name, exportOf(module, name)]) : [];
    });
    const own = [...this.outer].filter(([name]) => !MODULE_NAMES.has(name) && !holders.includes(name));
    return [...new Map([...held, ...own])].filter(
      ([name, value]) => !Object.hasOwn(library, name) || library[name] !== value,
    );
  }
}
