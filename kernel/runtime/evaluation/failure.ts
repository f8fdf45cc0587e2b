import { inspect, types } from "node:util";
import type { RunTimeFault } from "../../../wire/editor";
import { WIRE_VERSION } from "../../../wire/version";
import { excerpt, type Report } from "../../common/excerpt";
import { tidyError } from "./messages";
import { describeFrames, type Frame, type Traces } from "./traces";

/** A thrown value, ready for any Jupyter client. */
export interface Failure extends Report {
  /** The place to mark in the editor. */
  readonly fault?: RunTimeFault;
}

/** How many causes, or errors within an `AggregateError`, are shown. */
const MAX_RELATED = 5;

/** Describes whatever was thrown: its name and message, the user's line with a caret, and the calls that led there. */
export function describeFailure(thrown: unknown, traces: Traces): Failure {
  try {
    const { name, message } = headOf(thrown);
    const frames = traces.framesOf(thrown);
    const related = relatedTo(thrown).flatMap(([label, error]) => ["", ...linesOf(error, traces, label)]);
    const failure = { ename: name, evalue: message, traceback: [...linesOf(thrown, traces), ...related] };
    const place = frames.find((frame) => frame.location?.unit.isCell)?.location;
    if (!place) return failure;
    return { ...failure, fault: { version: WIRE_VERSION, name, message, code: place.unit.source, ...place.span } };
  } catch {
    // Its getters and traps are the user's code.
    const evalue = "A value was thrown that cannot be read.";
    return { ename: "Error", evalue, traceback: [`Error: ${evalue}`] };
  }
}

function headOf(thrown: unknown): { name: string; message: string } {
  tidyError(thrown);
  if (!isError(thrown)) return { name: "Uncaught", message: inspect(thrown) };
  // A subclass that sets no name is better known by its own than as "Error".
  const name = thrown.name === "Error" ? thrown.constructor.name || "Error" : String(thrown.name);
  return { name, message: String(thrown.message) };
}

function linesOf(thrown: unknown, traces: Traces, label = ""): string[] {
  const { name, message } = headOf(thrown);
  const frames: readonly Frame[] = traces.framesOf(thrown);
  const innermost = frames.find((frame) => frame.location)?.location;
  return [
    message === "" ? label + name : `${label}${name}: ${message}`,
    ...(innermost ? excerpt(innermost.unit.source, innermost.span) : []),
    ...describeFrames(frames),
  ];
}

function relatedTo(thrown: unknown): [label: string, error: unknown][] {
  const related: [string, unknown][] = [];
  if (thrown instanceof AggregateError && Array.isArray(thrown.errors)) {
    for (const error of thrown.errors.slice(0, MAX_RELATED)) related.push(["Including ", error]);
  }
  // What `using` throws when both the block and a disposal fail.
  if (isError(thrown) && "error" in thrown && "suppressed" in thrown) {
    related.push(["While disposing, ", thrown.error], ["Before that, ", thrown.suppressed]);
  }
  for (
    let error = thrown;
    isError(error) && error.cause !== undefined && related.length < MAX_RELATED;
    error = error.cause
  ) {
    related.push(["Caused by ", error.cause]);
  }
  return related;
}

function isError(value: unknown): value is Error {
  return types.isNativeError(value) || value instanceof Error;
}
