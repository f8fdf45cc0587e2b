/** Code in this file must not be terminated, since it would leave stack traces in another form. */
export const CALL_SITES_FILE = __filename;

/** The innermost `count` calls that led to `callee`, Node's own included. */
export function callersOf(callee: (...parameters: never[]) => unknown, count: number): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Error.prepareStackTrace = (_, sites): NodeJS.CallSite[] => sites;
  Error.stackTraceLimit = count;
  try {
    const trace = {} as { stack: NodeJS.CallSite[] };
    Error.captureStackTrace(trace, callee);
    return trace.stack;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}
