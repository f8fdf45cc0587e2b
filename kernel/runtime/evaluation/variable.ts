/** Generated code reads and writes `value`. Each box has a prototype of its own, so V8 tracks its type separately. */
export interface Box {
  value: unknown;
}

/** A notebook variable: one name, through all its declarations. */
export class Variable {
  box: Box;
  /** How many times it has been declared. */
  declarations = 0;
  /** Whether a function somewhere assigns it. */
  isAssignedInFunctions = false;
  /** Whether it is an import that follows its module's export. */
  private isLive = false;
  /** Once a field has held anything but numbers, V8 allocates every number that is stored in it. */
  private hasHeldOthers = false;

  constructor(readonly name: string) {
    const missing = (): never => {
      throw new ReferenceError(`${name} is not defined`);
    };
    // `declare const` and `@ts-nocheck` let a cell name a property of the global object.
    this.box = boxOver({
      get: (): unknown => (name in globalThis ? Reflect.get(globalThis, name) : missing()),
      set: (value: unknown) => (name in globalThis ? Reflect.set(globalThis, name, value) : missing()),
    });
  }

  /** Whether only the top level of the running cell can change it. */
  get isQuiet(): boolean {
    return !this.isAssignedInFunctions && !this.isLive;
  }

  /** Its value, or `undefined` if it follows an export that cannot be read yet. */
  peek(): unknown {
    try {
      return this.box.value;
    } catch {
      return undefined;
    }
  }

  declare(value: unknown): void {
    this.retire();
    const property = { value, writable: true, configurable: true };
    if (value === undefined && !Object.hasOwn(this.box, "value")) {
      // `let total: number` gets its field from the first number that it is given.
      Object.defineProperty(Object.getPrototypeOf(this.box), "value", property);
    } else {
      Object.defineProperty(this.box, "value", property);
      this.hasHeldOthers ||= typeof value !== "number";
    }
    this.isLive = false;
    this.declarations++;
  }

  /** Declares an import, whose value is whatever `read` gives at the time. */
  declareLive(read: () => unknown): void {
    this.retire();
    this.isLive = this.hasHeldOthers = true;
    Object.defineProperty(this.box, "value", { get: read, set: undefined, configurable: true });
    this.declarations++;
  }

  /** Moves to a new box if storing numbers in this one is slow. Code that holds the old box is forwarded. */
  prepareForNumbers(): void {
    if (!this.hasHeldOthers || this.isLive) return;
    const old = this.box;
    this.box = boxOver({ value: old.value, writable: true });
    Object.defineProperty(old, "value", {
      get: () => this.box.value,
      set: (value: unknown) => (this.box.value = value),
    });
    this.hasHeldOthers = false;
  }

  /** Lets go of a value that was stored on the box's prototype. */
  private retire(): void {
    if (this.declarations === 0) return;
    Object.defineProperty(Object.getPrototypeOf(this.box), "value", { value: undefined, writable: true });
  }
}

function boxOver(fallback: PropertyDescriptor): Box {
  return Object.create(Object.create(null, { value: { ...fallback, configurable: true } }) as object) as Box;
}

/** All the notebook's variables. */
export class Scope {
  private readonly variables = new Map<string, Variable>();

  /** The variable of that name, which need not have been declared yet. */
  variable(name: string): Variable {
    const variable = this.variables.get(name) ?? new Variable(name);
    this.variables.set(name, variable);
    return variable;
  }

  has(name: string): boolean {
    return (this.variables.get(name)?.declarations ?? 0) > 0;
  }

  /** Those that have been declared, with their values. */
  entries(): [name: string, value: unknown][] {
    return [...this.variables].filter(([name]) => this.has(name)).map(([name, variable]) => [name, variable.peek()]);
  }

  /** As `entries`, with `undefined` for the value of any that may change between cells. */
  *quietEntries(): Iterable<[name: string, value: unknown]> {
    for (const [name, { declarations, isQuiet, box }] of this.variables) {
      if (declarations > 0) yield [name, isQuiet ? box.value : undefined];
    }
  }

  /** An object whose properties are the variables, for `eval` to find them through `with`. */
  asObject(): object {
    return new Proxy(Object.create(null) as object, {
      has: (_, name) => typeof name === "string" && this.has(name),
      get: (_, name) => (typeof name === "string" ? this.variable(name).box.value : undefined),
      set: (_, name, value) => Reflect.set(this.variable(String(name)).box, "value", value),
    });
  }
}
