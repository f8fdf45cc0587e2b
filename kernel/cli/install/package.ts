/** Where the parts of this copy of Gramian are, wherever it was installed. */
import { dirname, join } from "node:path";

export const PACKAGE_ROOT = dirname(require.resolve("gramian/package.json"));
export const COMMAND_SCRIPT = join(PACKAGE_ROOT, "dist", "kernel", "cli", "main.js");
export const BUILT_EXTENSION = join(PACKAGE_ROOT, "dist", "labextension");
export const LOGOS = join(PACKAGE_ROOT, "kernel", "logos");
export const EXAMPLES = join(PACKAGE_ROOT, "notebooks");

export const KERNEL_NAME = "gramian";
export const EXTENSION_NAME = "gramian-labextension";
