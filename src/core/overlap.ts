import { bytesOf } from "./dtype";
import type { Strided } from "./storage";
import { reachOf } from "./strided";

const addressOf = (s: Strided, element: number): number => s.storage.data.byteOffset + element * bytesOf(s.dtype);

/** Whether two layouts may have a byte in common. Two wrapped arrays may share a buffer, so storage is not compared. */
export function mayOverlap(a: Strided, b: Strided): boolean {
  const isOneArray = a.storage.data === b.storage.data;
  if (!isOneArray && a.storage.data.buffer !== b.storage.data.buffer) return false;
  if (a.rows * a.cols === 0 || b.rows * b.cols === 0) return false;
  if (!isOneArray || a.dtype !== b.dtype) {
    const [[aFirst, aLast], [bFirst, bLast]] = [reachOf(a), reachOf(b)];
    return addressOf(a, aFirst) < addressOf(b, bLast + 1) && addressOf(b, bFirst) < addressOf(a, aLast + 1);
  }
  if (firstOf(a, 0) + widthOf(a, 0) < firstOf(b, 0) || firstOf(b, 0) + widthOf(b, 0) < firstOf(a, 0)) return false;
  return ![a.rowStride, a.colStride, b.rowStride, b.colStride].some((stride) => interleave(a, b, Math.abs(stride)));
}

/** How far an axis reaches, unless it steps by whole periods. With a period of 0, every axis counts. */
const travel = (count: number, stride: number, period: number): number =>
  period !== 0 && stride % period === 0 ? 0 : (count - 1) * stride;
const firstOf = (s: Strided, period: number): number =>
  s.offset + Math.min(0, travel(s.rows, s.rowStride, period)) + Math.min(0, travel(s.cols, s.colStride, period));
const widthOf = (s: Strided, period: number): number =>
  Math.abs(travel(s.rows, s.rowStride, period)) + Math.abs(travel(s.cols, s.colStride, period));

/** Whether two layouts keep to separate stretches of each period, as two columns of one matrix do. */
function interleave(a: Strided, b: Strided, period: number): boolean {
  if (period < 2) return false;
  const gap = (((firstOf(b, period) - firstOf(a, period)) % period) + period) % period;
  return gap > widthOf(a, period) && gap + widthOf(b, period) < period;
}

/** Whether writing `target` element by element could change an element of `source` before it is read. */
export function wouldClobber(target: Strided, source: Strided): boolean {
  if (target === source || !mayOverlap(target, source)) return false;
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
