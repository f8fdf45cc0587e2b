import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Worker } from "node:worker_threads";
import type * as Debugging from "../../language/debugging";
import type { LanguageSession } from "../../language/session";

type Method =
  | "compile"
  | "commit"
  | "check"
  | "hover"
  | "members"
  | "call"
  | "complete"
  | "inspect"
  | "isComplete"
  | "checkFile"
  | "statementsOf"
  | "compileExpression";
/** What the thread can do. The debugger's functions are there because it has the compiler loaded. */
export type Services = LanguageSession & typeof Debugging;
type Commit = Parameters<LanguageSession["commit"]>[0];
type Result<M extends Method> = Promise<ReturnType<Services[M]>>;

export interface CheckerData {
  readonly folder: string;
  readonly commits: readonly Commit[];
  /** Holds 1 while the call in hand is to be given up. */
  readonly cancellation: Int32Array;
}

export interface CheckerCall {
  readonly method: Method;
  readonly parameters: readonly unknown[];
}

export type CheckerReply = { readonly ready: true } | { readonly value: unknown } | { readonly error: string };

/** The call was interrupted, or a newer one replaced it. */
export class Cancelled extends Error {}

/** The compiler recurses on the depth of an expression, and a pasted sum may have thousands of terms. */
const STACK_MB = 128;
const HEAP_MB = 4096;
/** How long a cancelled call has to notice, before its thread is replaced. */
const GRACE_MS = { interrupted: 1200, givingWay: 3000 };
/** An outdated background call that has run for this long gives way to its successor. A shorter one just finishes. */
const STALE_MS = 500;

interface Job extends CheckerCall {
  /** Present on a background job. */
  readonly topic?: string;
  readonly resolve: (value: never) => void;
  readonly reject: (error: Error) => void;
}

/** A `LanguageSession` on a thread of its own. When the thread ends, a new one is given the committed cells. */
export class Checker {
  private readonly commits: Commit[] = [];
  private readonly cancellation = new Int32Array(new SharedArrayBuffer(4));
  private jobs: Job[] = [];
  private running?: Job;
  private runningSince = 0;
  private thread?: Worker;
  private ready = false;
  private closed = false;
  private deadline?: NodeJS.Timeout;
  /** Cancels the running call, which a newer one has outdated. */
  private staleness?: NodeJS.Timeout;

  constructor(private readonly folder: string) {
    this.startThread();
  }

  /** Calls the session. These calls run in order, ahead of any background call. */
  call<M extends Method>(method: M, ...parameters: Parameters<Services[M]>): Result<M> {
    return new Promise((resolve, reject) => this.enqueue({ method, parameters, resolve, reject }));
  }

  /** Calls the session when it has nothing else to do. A waiting call on the same `topic` is cancelled. */
  callInBackground<M extends Method>(topic: string, method: M, ...parameters: Parameters<Services[M]>): Result<M> {
    this.cancelWaiting((job) => job.topic === topic);
    if (this.running?.topic === topic) {
      const left = Math.max(0, this.runningSince + STALE_MS - performance.now());
      this.staleness ??= setTimeout(() => this.cancelRunningJob(GRACE_MS.givingWay), left);
    }
    return new Promise((resolve, reject) => this.enqueue({ method, parameters, topic, resolve, reject }));
  }

  /** Makes a cell's declarations known to later calls. */
  commit(commit: Commit): void {
    this.call("commit", commit).catch(() => {});
  }

  /** Cancels what a user is waiting for. */
  interrupt(): void {
    const isAwaited = (job: Job): boolean => job.topic === undefined && job.method !== "commit";
    this.cancelWaiting(isAwaited);
    if (!this.running || !isAwaited(this.running)) return;
    this.running.reject(new Cancelled());
    this.cancelRunningJob(GRACE_MS.interrupted);
  }

  async close(): Promise<void> {
    this.closed = true;
    this.cancelWaiting(() => true);
    await this.dropThread(new Cancelled());
  }

  private enqueue(job: Job): void {
    if (this.closed) return job.reject(new Cancelled());
    this.jobs.push(job);
    if (job.topic === undefined && this.running?.topic !== undefined) this.cancelRunningJob(GRACE_MS.givingWay);
    if (!this.thread) this.startThread();
    this.startNextJob();
  }

  private cancelWaiting(matches: (job: Job) => boolean): void {
    for (const job of this.jobs.filter(matches)) job.reject(new Cancelled());
    this.jobs = this.jobs.filter((job) => !matches(job));
  }

  private cancelRunningJob(graceMs: number): void {
    Atomics.store(this.cancellation, 0, 1);
    this.deadline ??= setTimeout(() => {
      void this.dropThread(new Error("The type checker was taking too long, and was stopped."));
      this.startThread();
    }, graceMs);
  }

  private startNextJob(): void {
    if (!this.ready || this.running || this.jobs.length === 0) return;
    const foreground = this.jobs.findIndex((job) => job.topic === undefined);
    [this.running] = this.jobs.splice(Math.max(foreground, 0), 1);
    this.runningSince = performance.now();
    const { method, parameters } = this.running;
    if (method === "commit") this.commits.push(parameters[0] as Commit);
    this.thread!.postMessage({ method, parameters } satisfies CheckerCall);
  }

  private takeRunningJob(): Job | undefined {
    const job = this.running;
    Atomics.store(this.cancellation, 0, 0);
    clearTimeout(this.deadline);
    clearTimeout(this.staleness);
    this.running = this.deadline = this.staleness = undefined;
    return job;
  }

  private startThread(): void {
    // With so high a limit V8 would let the heap grow fourfold between collections, and fill it with retired checkers.
    setFlagsFromString("--heap-growing-percent=40");
    // Most of the compiler runs too seldom to be optimised, and the interpreter would take half as long again over a cell.
    setFlagsFromString("--always-sparkplug");
    const thread = (this.thread = new Worker(join(__dirname, "checker-thread.js"), {
      workerData: { folder: this.folder, commits: this.commits, cancellation: this.cancellation } satisfies CheckerData,
      resourceLimits: { stackSizeMb: STACK_MB, maxOldGenerationSizeMb: HEAP_MB },
    }));
    let cause = "it exited";
    thread.on("error", (error: Error) => (cause = error.message));
    thread.on("exit", () => thread === this.thread && this.recover(cause));
    thread.on("message", (reply: CheckerReply) => thread === this.thread && this.receive(reply));
  }

  private receive(reply: CheckerReply): void {
    if ("ready" in reply) this.ready = true;
    else if ("value" in reply) this.takeRunningJob()?.resolve(reply.value as never);
    else if (this.deadline && this.running?.topic !== undefined) this.postpone(this.takeRunningJob()!);
    else this.takeRunningJob()?.reject(new Error(`The type checker failed: ${reply.error}`));
    this.startNextJob();
  }

  /** Puts back a background job that gave way, unless a newer one has replaced it. */
  private postpone(job: Job): void {
    if (this.jobs.some(({ topic }) => topic === job.topic)) job.reject(new Cancelled());
    else this.jobs.push(job);
  }

  private recover(cause: string): void {
    const error = new Error(`The type checker stopped: ${cause}`);
    const hadStarted = this.ready;
    void this.dropThread(error);
    if (hadStarted) return this.startThread();
    // A thread that cannot even start is tried again only when the next call comes.
    const isCommit = (job: Job): boolean => job.method === "commit";
    for (const job of this.jobs) if (!isCommit(job)) job.reject(error);
    this.jobs = this.jobs.filter(isCommit);
  }

  private async dropThread(reason: Error): Promise<void> {
    const { thread } = this;
    this.thread = undefined;
    this.ready = false;
    this.takeRunningJob()?.reject(reason);
    await thread?.terminate();
  }
}
