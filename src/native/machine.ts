/** Where the Python packages that Gramian uses are installed. */
import { fs, libraryFolder, paths, process } from "../platform";

/** What the search depends on. */
export interface Machine {
  readonly env: NodeJS.ProcessEnv;
  readonly platform: NodeJS.Platform;
  /** The folder that holds this package's package.json. */
  readonly packageRoot: string;
}

export function thisMachine(): Machine {
  let packageRoot = libraryFolder;
  while (!fs.existsSync(paths.join(packageRoot, "package.json")) && paths.dirname(packageRoot) !== packageRoot) {
    packageRoot = paths.dirname(packageRoot);
  }
  return { env: process.env, platform: process.platform, packageRoot };
}

/** An interpreter is in its environment's bin or Scripts folder, or on Windows in the environment itself. */
function prefixesOf(python: string | undefined): string[] {
  return python && paths.dirname(python) !== "." ? [paths.resolve(python, "../.."), paths.resolve(python, "..")] : [];
}

function sitePackagesOf(prefix: string): string[] {
  const versions = namesIn(paths.join(prefix, "lib")).filter((name) => name.startsWith("python"));
  return [
    ...versions.map((name) => paths.join(prefix, "lib", name, "site-packages")),
    paths.join(prefix, "Lib", "site-packages"),
  ];
}

export function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** The site-packages folders of the environments in use, best first. Nothing is run to find them. */
export function packageFolders({ env, packageRoot }: Machine): string[] {
  const prefixes = [
    ...prefixesOf(env.GRAMIAN_PYTHON),
    paths.join(packageRoot, ".venv"),
    env.VIRTUAL_ENV,
    env.CONDA_PREFIX,
  ];
  // Installed by pip, the package is site-packages/gramian/package.
  const beside = paths.resolve(packageRoot, "../..");
  const own = /^(site|dist)-packages$/.test(paths.basename(beside)) ? [beside] : [];
  return [...prefixes.flatMap((prefix) => (prefix ? sitePackagesOf(prefix) : [])), ...own];
}
