import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "../setup/checkout";

const BUILT = ["src", "kernel", "wire"];
const TRANSPILED = ["test", "scripts"];
const OPTIONS = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022, esModuleInterop: true };

/** Lays out the checkout in `tree` as plain JavaScript, so that a slow or foreign Node has nothing to compile. */
export function stageCheckout(tree: string): void {
  const copy = (from: string, to: string): void => {
    rmSync(join(tree, to), { recursive: true, force: true });
    cpSync(join(ROOT, from), join(tree, to), { recursive: true });
  };
  for (const name of ["package.json", ...TRANSPILED]) copy(name, name);
  // The set-up scripts look for it by path. Other packages are found further up.
  const compiler = join("node_modules", "typescript");
  mkdirSync(join(tree, "node_modules"), { recursive: true });
  if (!existsSync(join(tree, compiler))) symlinkSync(join(ROOT, compiler), join(tree, compiler));
  for (const name of BUILT) for (const to of [name, join("dist", name)]) copy(join("dist", name), to);
  for (const folder of TRANSPILED) {
    for (const file of readdirSync(join(tree, folder), { recursive: true, encoding: "utf8" })) {
      if (!file.endsWith(".ts")) continue;
      const path = join(tree, folder, file);
      const source = readFileSync(path, "utf8").replace(/import\.meta\.(dirname|url)/g, (_, field) =>
        field === "url" ? "__filename" : "__dirname",
      );
      writeFileSync(path.replace(/ts$/, "js"), ts.transpileModule(source, { compilerOptions: OPTIONS }).outputText);
    }
  }
}
