import { nativeAllowed } from "../../native/ffi";
import { cSource, definitions, type Macros } from "./c-source";
import { Tiering } from "./tiering";
import { type NativeFunction, nativeLibraries } from "./toolchain";

/** The source of each kernel that has been declared, so that all can be built for another system. */
export const KERNEL_SOURCES: (() => string)[] = [];

/** A first call waits for the compiler, so a file may have a line that asks gcc for only the optimisation that shows. */
const GCC_FLAGS = /^\/\* gcc: (.*) \*\/$/m;

/**
 * A function in a C file of the library, which is compiled when it is first worth it. `file` is a path inside src/, and
 * `macros` can fit one file to several element types. The file sees `runtime`, as runtime.h declares it. It includes
 * no header and allocates nothing, so that it builds where there is no C library.
 */
export function compiledKernel(file: string, prototype: string, macros: Macros = {}): Tiering<NativeFunction> {
  const [, name] = /(\w+)\(/.exec(prototype) ?? [];
  // The compiler spends no time on a static function that nothing calls.
  const others = new RegExp(`^(?=(void|int) (?!${name}\\()\\w+\\()`, "gm");
  const source = (): string => definitions(macros) + cSource(file).replace(others, "static ");
  KERNEL_SOURCES.push(source);
  return new Tiering(() => {
    if (!nativeAllowed()) return undefined;
    const text = source();
    return nativeLibraries({ source: text, forGcc: GCC_FLAGS.exec(text)?.[1].split(" ") })?.[0].func(prototype);
  });
}
