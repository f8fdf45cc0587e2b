import { defineConfig } from "vitest/config";

const MINUTE = 60_000;

// These start kernels, servers and browsers. Few run at once, so that none starves on a two-core machine.
const WITH_KERNEL = ["test/jupyter/**/*.test.ts", "test/*.test.ts"];
const WITH_BROWSER = ["test/browser/**/*.test.ts"];

// These download packages, so they run only under `npm run test:install`.
const INSTALLS = ["test/install/**/*.test.ts"];

function group(name: string, groupOrder: number, maxWorkers: number, minutes: number, files: object): object {
  const timeout = minutes * MINUTE;
  return { test: { name, sequence: { groupOrder }, maxWorkers, testTimeout: timeout, hookTimeout: timeout, ...files } };
}

export default defineConfig({
  test: {
    projects:
      process.env.GRAMIAN_TEST_INSTALLS === "1"
        ? [group("install", 0, 1, 20, { include: INSTALLS })]
        : [
            group("unit", 0, 2, 2, {
              include: ["test/**/*.test.ts"],
              exclude: [...WITH_KERNEL, ...WITH_BROWSER, ...INSTALLS],
            }),
            group("kernel", 1, 2, 4, { include: WITH_KERNEL }),
            group("browser", 2, 2, 4, { include: WITH_BROWSER }),
          ],
  },
});
