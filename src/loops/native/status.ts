import { toolchain } from "./toolchain";

/** How element-wise loops on large arrays run, and why. */
export function loopStatus(): { native: boolean; detail: string } {
  const tools = toolchain();
  if (typeof tools === "string") return { native: false, detail: `JavaScript: ${tools}` };
  const { compiler, threads, cache, failure } = tools;
  const remarks = [cache.remark, failure && `some run in JavaScript, because ${failure}`].filter(Boolean);
  return {
    native: true,
    detail: [`C, compiled by ${compiler}, on ${threads} thread${threads === 1 ? "" : "s"}`, ...remarks].join("; "),
  };
}
