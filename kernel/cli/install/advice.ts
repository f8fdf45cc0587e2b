import { findOpenBlas } from "../../../src/backend/openblas";
import { findCompiler } from "../../../src/loops/native/compiler";
import { nativeAllowed } from "../../../src/native/ffi";

function openBlasAdvice(python: string | undefined): string[] {
  const search = findOpenBlas({ env: { ...process.env, GRAMIAN_PYTHON: python } });
  return search.found ? [] : [`Large products and decompositions will be slow. ${search.reason}`];
}

function compilerAdvice(): string[] {
  // Loops are never compiled on Windows, so there is nothing to advise.
  if (process.platform === "win32" || findCompiler() !== undefined) return [];
  const remedy =
    process.platform === "darwin"
      ? 'run "xcode-select --install"'
      : 'install gcc or clang ("apt install gcc libc6-dev" on Debian and Ubuntu)';
  return [
    `No C compiler was found, so element-wise work on large arrays will be slower. For the fast path, ${remedy}.`,
  ];
}

/** One sentence for each thing whose absence makes Gramian slower here, with how to get it. */
export function fastPathAdvice(python: string | undefined): string[] {
  if (!nativeAllowed()) return ["GRAMIAN_NATIVE=0 turns off OpenBLAS and compiled loops. For the fast path, unset it."];
  return [...openBlasAdvice(python), ...compilerAdvice()];
}
