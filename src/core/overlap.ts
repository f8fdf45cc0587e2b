import { bytesOf } from "./dtype";
import type { Strided } from "./storage";
import { reachOf } from "./strided";

const addressOf = (s: Strided, element: number): number => s.storage.data.byteOffset + element * bytesOf(s.dtype);

/** Whether the byte ranges of two layouts meet. Two wrapped arrays may share a buffer, so storage is not compared. */
function mayOverlap(a: Strided, b: Strided): boolean {
  if (a.rows * a.cols === 0 || b.rows * b.cols === 0 || a.storage.data.buffer !== b.storage.data.buffer) return false;
  const [aFirst, aLast] = reachOf(a);
  const [bFirst, bLast] = reachOf(b);
  return addressOf(a, aFirst) < addressOf(b, bLast + 1) && addressOf(b, bFirst) < addressOf(a, aLast + 1);
}

/** Whether writing `target` element by element could change an element of `source` before it is read. */
export function wouldClobber(target: Strided, source: Strided): boolean {
  if (!mayOverlap(target, source)) return false;
  return !(
    target.dtype === source.dtype &&
    addressOf(target, target.offset) === addressOf(source, source.offset) &&
    (target.rows === 1 || target.rowStride === source.rowStride) &&
    (target.cols === 1 || target.colStride === source.colStride)
  );
}

/** Whether some byte belongs to an element of both. Two columns of one matrix interleave, and share nothing. */
export function sharesElements(a: Strided, b: Strided): boolean {
  if (!mayOverlap(a, b)) return false;
  const [narrow, wide] = bytesOf(a.dtype) <= bytesOf(b.dtype) ? [a, b] : [b, a];
  const holds = membership(wide);
  for (let i = 0; i < narrow.rows; i++) {
    for (let j = 0; j < narrow.cols; j++) {
      const first = addressOf(narrow, narrow.offset + i * narrow.rowStride + j * narrow.colStride);
      if (holds(first) || holds(first + bytesOf(narrow.dtype) - 1)) return true;
    }
  }
  return false;
}

/** Every view descends from a row-major array, so its shorter stride runs out before its longer one steps. */
function membership(s: Strided): (address: number) => boolean {
  const start = addressOf(s, reachOf(s)[0]);
  const axes = [
    { count: s.rows, step: Math.abs(s.rowStride) },
    { count: s.cols, step: Math.abs(s.colStride) },
  ]
    .filter(({ count, step }) => count > 1 && step > 0)
    .sort((x, y) => y.step - x.step);
  return (address) => {
    let element = Math.floor((address - start) / bytesOf(s.dtype));
    if (element < 0) return false;
    for (const { count, step } of axes) element -= Math.min(Math.floor(element / step), count - 1) * step;
    return element === 0;
  };
}
