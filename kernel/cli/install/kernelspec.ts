import { COMMAND_SCRIPT } from "./package";

/** The contents of kernel.json, which tells Jupyter how to start the kernel. */
export interface Kernelspec {
  argv: string[];
  display_name: string;
  language: string;
  interrupt_mode: "message";
  env: Record<string, string>;
  metadata: { debugger: boolean; supported_encryption: string[] };
}

/**
 * Describes the kernel to Jupyter. `python` is the interpreter whose scipy-openblas32 the kernel should use, and
 * `command` is what runs `gramian`.
 */
export function kernelspec(python?: string, command: string[] = [process.execPath, COMMAND_SCRIPT]): Kernelspec {
  return {
    argv: [...command, "kernel", "{connection_file}"],
    display_name: "TypeScript (Gramian)",
    language: "typescript",
    interrupt_mode: "message",
    // Jupyter expands $NAME in these values, and reads $$ as a dollar sign.
    env: python === undefined ? {} : { GRAMIAN_PYTHON: python.split("$").join("$$") },
    metadata: { debugger: true, supported_encryption: ["curve"] },
  };
}
