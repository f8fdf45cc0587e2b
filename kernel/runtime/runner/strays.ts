/** The listener that `node:domain`, which ts-node loads, adds beside any other and then leaves behind. */
const DOMAIN_LISTENER = "domainUncaughtExceptionClear";

function hasUsersListener(event: "uncaughtException" | "unhandledRejection"): boolean {
  return process.listeners(event as "uncaughtException").filter(({ name }) => name !== DOMAIN_LISTENER).length > 1;
}

/** Hands `report` each error that nothing catches. As in Node, the user's own listener takes over if there is one. */
export function catchStrays(report: (thrown: unknown) => void): void {
  process.on("uncaughtException", (thrown) => {
    if (!hasUsersListener("uncaughtException")) report(thrown);
  });
  process.on("unhandledRejection", (thrown) => {
    if (!hasUsersListener("unhandledRejection")) process.emit("uncaughtException", thrown as Error);
  });
}
