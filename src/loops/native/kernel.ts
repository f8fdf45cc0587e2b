import { nativeAllowed } from "../../native/ffi";
import { cSource, definitions, type Macros } from "./c-source";
import { Tiering } from "./tiering";
import { type NativeFunction, nativeFunction } from "./toolchain";

/** The source of each kernel that has been declared, so that all can be built for another system. */
export const KERNEL_SOURCES: (() => string)[] = [];

/**
 * A function in a C file of the library, which is compiled when it is first worth it. `file` is a path inside src/, and
 * `macros` can fit one file to several element types. The file sees `runtime`, as runtime.h declares it. It includes
 * no header and allocates nothing, so that it builds where there is no C library.
 */
export function compiledKernel(file: string, prototype: string, macros: Macros = {}): Tiering<NativeFunction> {
  const source = (): string => definitions(macros) + cSource(file);
  KERNEL_SOURCES.push(source);
  return new Tiering(() => (nativeAllowed() ? nativeFunction(source(), prototype) : undefined));
}
