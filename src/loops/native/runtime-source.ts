import { BLOCK, Header, Lane, Mode } from "../frame";
import { instantiate, RECIPES } from "../operations";
import { cSource, definitions } from "./c-source";

export const MOST_LANES = 32;
/** Elementary functions take whole groups of this many elements, so that all go through the same vector code. */
export const GROUP = 16;
export const elementaryNames = (): string[] => Object.keys(RECIPES).filter((name) => RECIPES[name].elementary);

const ownSource = (name: string): string => cSource(`loops/native/${name}`);
const interfaceSource = (): string =>
  definitions({ ELEMENTARY_COUNT: elementaryNames().length }) + ownSource("runtime.h");

/** `source`, with `runtime` in view. */
export const librarySource = (source: string): string => interfaceSource() + ownSource("bind.c") + source;

/** glibc has had vector forms of these since 2.22, and of the rest since 2.35. */
const EARLY_VECTOR_FORMS = ["exp", "log", "sin", "cos", "powEach"];

function elementarySource(name: string): string {
  const call = RECIPES[name].c ?? "";
  // JavaScript gives NaN for 1 ** NaN and (±1) ** Infinity, where C gives 1.
  const mend =
    name === "powEach" ? 'if (__builtin_fabs(a[k]) == 1 && b[k] - b[k] != 0) out[k] = __builtin_nan("");' : "";
  return `
#if defined VECTOR_MATHS && __GLIBC_MINOR__ >= ${EARLY_VECTOR_FORMS.includes(name) ? 22 : 35}
__attribute__((simd("notinbranch")))
#endif
double ${instantiate(call, [["double"], ["double"]])} __attribute__((const));
static void each_${name}(double *restrict out, const double *restrict a, const double *restrict b, i64 count) {
  for (; count > 0; count -= ${GROUP}, out += ${GROUP}, a += ${GROUP}, b += ${GROUP}) {
    _Pragma("GCC unroll 1") for (int k = 0; k < ${GROUP}; k++) out[k] = ${instantiate(call, [["a[k]"], ["b[k]"]])};
    ${mend && `for (int k = 0; k < ${GROUP}; k++) ${mend}`}
  }
}`;
}

/** The one library that holds the threads, the driver and the elementary functions. */
export const runtimeSource = (): string =>
  [
    definitions({
      BLOCK,
      MOST_LANES,
      ELEMENTARY_FUNCTIONS: elementaryNames()
        .map((name) => `each_${name}`)
        .join(", "),
    }),
    definitions(Mode, "MODE_") + definitions(Header, "HEADER_") + definitions(Lane, "LANE_"),
    interfaceSource(),
    ownSource("pool.c"),
    ownSource("driver.c"),
    ...elementaryNames().map(elementarySource),
    ownSource("start.c"),
  ].join("\n");
