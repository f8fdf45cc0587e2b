import { fs, libraryFolder, paths } from "../../platform";

export type Macros = Readonly<Record<string, number | string>>;

/** The text of a C file, by its path inside src/. */
export const cSource = (file: string): string => fs.readFileSync(paths.join(libraryFolder, file), "utf8");

/** A `#define` for each entry, so that a constant is stated once for both languages. `tileOuter` becomes `TILE_OUTER`. */
export function definitions(macros: Macros, prefix: string = ""): string {
  const macroName = (name: string): string => prefix + name.replace(/([a-z])([A-Z])/g, "$1_$2").toUpperCase();
  return Object.entries(macros)
    .map(([name, value]) => `#define ${macroName(name)} ${value}\n`)
    .join("");
}
