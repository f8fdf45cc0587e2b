import { findOpenBlas } from "../../../src/backend/openblas";
import { findCompiler } from "../../../src/loops/native/compiler";
import { nativeAllowed } from "../../../src/native/ffi";
import { thisMachine } from "../../../src/native/machine";

function openBlasAdvice(python: string | undefined): string[] {
  const search = findOpenBlas({ env: { ...process.env, GRAMIAN_PYTHON: python } });
  return search.found ? [] : [`Large products and decompositions will be slow. ${search.reason}`];
}

function compilerAdvice(python: string | undefined): string[] {
  if (findCompiler({ ...thisMachine(), env: { ...process.env, GRAMIAN_PYTHON: python } }) !== undefined) return [];
  const remedy = `run "${python ?? "python"} -m pip install ziglang"`;
  return [`No C compiler was found, so work on large arrays will be slower. For the fast path, ${remedy}.`];
}

/** One sentence for each thing whose absence makes Gramian slower here, with how to get it. */
export function fastPathAdvice(python: string | undefined): string[] {
  if (!nativeAllowed()) return ["GRAMIAN_NATIVE=0 turns off OpenBLAS and compiled loops. For the fast path, unset it."];
  return [...openBlasAdvice(python), ...compilerAdvice(python)];
}
