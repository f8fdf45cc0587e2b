import { executionAsyncResource } from "node:async_hooks";
import { setImmediate } from "node:timers";

/** Node's own view of an immediate: a link in the list that one turn of the event loop works through. */
interface Link extends NodeJS.Immediate {
  _idlePrev: Link | null;
  _idleNext: Link | null;
  _destroyed: boolean;
}

const nothing = (): void => {};
const newLink = (): Link => setImmediate(nothing) as Link;

/**
 * Keeps `setImmediate` working if the code about to be terminated is an immediate's callback. Node notes its place in
 * the list only in a `finally` block, so it would either lose the rest of the list or trip over this link for ever.
 */
export function rescueImmediates(): void {
  const running = executionAsyncResource() as Partial<Link>;
  if (!running._onImmediate) return;
  if (running._idlePrev) prepareToRunAgain(running as Link);
  else if (running._idleNext) moveToNextTurn(running._idleNext);
}

/** Node will resume at this link, and count it as done a second time. A link that never runs makes up for that. */
function prepareToRunAgain(running: Link): void {
  Object.assign(running, { _destroyed: false, _onImmediate: nothing });
  const before = newLink();
  newLink().unref();
  join(before, newLink());
}

function moveToNextTurn(first: Link): void {
  let last = first;
  while (last._idleNext) last = last._idleNext;
  const [before, after] = [newLink(), newLink()];
  join(before, first);
  join(last, after);
}

function join(before: Link, after: Link): void {
  before._idleNext = after;
  after._idlePrev = before;
}
