// Installs the npm packages if they are missing or out of date, then hands over to main.ts.
// This file is JavaScript because ts-node is one of those packages.
const { spawnSync } = require("child_process");
const fs = require("fs");
const path = require("path");

const root = path.join(__dirname, "..");
const modules = path.join(root, "node_modules");

function fail(sentence) {
  console.error(sentence);
  process.exit(1);
}

function packagesIn(lockFile) {
  return JSON.parse(fs.readFileSync(lockFile, "utf8")).packages;
}

// npm writes its own record last, so an interrupted install does not count.
function isInstalled() {
  try {
    if (fs.lstatSync(modules).isSymbolicLink()) return true; // It leads out of the checkout: not ours to change.
    const present = packagesIn(path.join(modules, ".package-lock.json"));
    return Object.entries(packagesIn(path.join(root, "package-lock.json"))).every(
      ([name, { version, optional }]) => !name || optional || (present[name] && present[name].version === version),
    );
  } catch {
    return false;
  }
}

// While npm prepares a git URL for a global install, it links its temporary clone in place of the package, and then
// fails with pages of unrelated errors.
function isBrokenGlobalInstall() {
  const { _PACOTE_NO_PREPARE_: isGitInstall, npm_config_global_prefix: prefix = "" } = process.env;
  const target = path.join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "gramian");
  return Boolean(isGitInstall) && fs.existsSync(target) && fs.realpathSync(target) === root;
}

function install() {
  console.error("Installing npm packages (first time only, about a minute)...");
  const cache = ".cache/npm";
  const flags = `ci --include=dev --ignore-scripts --global=false --loglevel=error --no-audit --no-fund --cache=${cache} --fetch-retry-mintimeout=500 --fetch-retry-maxtimeout=3000`;
  const options = { cwd: root, stdio: ["ignore", 2, "pipe"], encoding: "utf8" };
  const npm = process.env.npm_execpath || "";
  const { status, stderr } = npm.endsWith("npm-cli.js")
    ? spawnSync(process.execPath, [npm, ...flags.split(" ")], options)
    : spawnSync(`npm ${flags}`, { ...options, shell: true });
  if (status === 0) return fs.rmSync(path.join(root, cache), { recursive: true, force: true });
  if (/code (ENOTFOUND|EAI_AGAIN|ECONN\w+|E\w*TIME\w*OUT|E\w+UNREACH|ENOTCACHED|E407|E50\d)/.test(stderr)) {
    fail(
      "The npm registry cannot be reached: check your network and npm's proxy and registry settings, then try again.",
    );
  }
  fail(`${stderr}\nThe npm packages could not be installed: see npm's message above.`);
}

const [major, minor] = process.versions.node.split(".").map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  fail(`Gramian needs Node 20.19 or later, and this is ${process.versions.node}: install a newer one from nodejs.org.`);
}
if (isBrokenGlobalInstall()) fail("To install Gramian globally from a git URL, add --install-links to the command.");
if (!isInstalled()) install();
require("ts-node").register({ project: path.join(root, "tsconfig.json") });
require("./main.ts");
