/** Windows has no process groups to signal, so an interrupt finds the cells' subprocesses in the list of processes. */
import { loadKoffi } from "../../../src/native/ffi";

const SNAPSHOT_OF_PROCESSES = 2;
/** The rights to terminate a process and to ask about it. */
const ACCESS = 0x0001 | 0x0400;
/** The layout of PROCESSENTRY32W on 64-bit Windows. */
const ENTRY = { bytes: 568, idAt: 8, parentAt: 32 };
/** What a shell reports for a program that Ctrl+C has ended. */
const INTERRUPTED_STATUS = 130;

/** Ends the subprocesses that were not started as `detached`, and all that they have started. */
export function endSubprocesses(): void {
  const system = loadKoffi().load("kernel32.dll");
  const snapshot = system.func("intptr_t CreateToolhelp32Snapshot(uint32_t, uint32_t)");
  const first = system.func("int Process32FirstW(intptr_t, void *)");
  const next = system.func("int Process32NextW(intptr_t, void *)");
  const open = system.func("intptr_t OpenProcess(uint32_t, int, uint32_t)");
  const close = system.func("int CloseHandle(intptr_t)");
  const getTimes = system.func("int GetProcessTimes(intptr_t, void *, void *, void *, void *)");
  const isInJob = system.func("int IsProcessInJob(intptr_t, intptr_t, void *)");
  const terminate = system.func("int TerminateProcess(intptr_t, uint32_t)");

  const parents = new Map<number, number>();
  const list: unknown = snapshot(SNAPSHOT_OF_PROCESSES, 0);
  const entry = Buffer.alloc(ENTRY.bytes);
  entry.writeUInt32LE(ENTRY.bytes);
  for (let hasMore: unknown = first(list, entry); hasMore; hasMore = next(list, entry)) {
    parents.set(entry.readUInt32LE(ENTRY.idAt), entry.readUInt32LE(ENTRY.parentAt));
  }
  close(list);

  function endFrom(id: number, parentStart: bigint): void {
    const handle: unknown = open(ACCESS, 0, id);
    if (!handle) return;
    const [start, unused, inJob] = [new BigUint64Array(1), new BigUint64Array(1), new Int32Array(1)];
    getTimes(handle, start, unused, unused, unused);
    isInJob(handle, 0, inJob);
    // Node puts every child in a job, except a detached one.
    const isDetached = parents.get(id) === process.pid && inJob[0] === 0;
    // A process that is older than its parent had another parent, whose id has been used again.
    if (start[0] >= parentStart && !isDetached) {
      if (id !== process.pid) terminate(handle, INTERRUPTED_STATUS);
      for (const [child, parent] of parents) if (parent === id && child !== id) endFrom(child, start[0]);
    }
    close(handle);
  }
  endFrom(process.pid, 0n);
}
