import { complexOf, type FloatDType } from "../../core/dtype";
import { copyInto } from "../../loops/copy";
import type { Backend } from "../backend";
import { Block } from "../block";
import { upperTriangle } from "../elementary";
import { eig, eigenvalues } from "./eig";
import { eigh } from "./eigh";
import { gemm, herk } from "./gemm";
import { accumulate, reduceToTriangle } from "./householder";
import { svd } from "./svd";
import { getrf, potrf, trsm } from "./triangular";

const doubleOf = (a: Block): FloatDType => (a.slots === 1 ? "f64" : "c128");
const widened = (a: Block): Block => Block.as(a, doubleOf(a));

/** The back end that needs nothing native. Its orthogonal methods work in double precision, and round at the end. */
export const portable: Backend = {
  gemm,
  herk,
  trsm,
  getrf,
  potrf,

  qr(a) {
    const work = widened(a);
    const size = Math.min(a.rows, a.cols);
    const q = accumulate(reduceToTriangle(work), work, a.rows, size);
    return { q: Block.as(q, a.dtype), r: upperTriangle(work, size, a.dtype) };
  },

  triangularize(a, b) {
    const [r, rotated] = [widened(a), widened(b)];
    reduceToTriangle(r).forEach((reflector, k) => reflector.applyAdjointLeft(rotated.corner(k, 0)));
    if (r.dtype === a.dtype) return;
    copyInto(a, r);
    copyInto(b, rotated);
  },

  eigh(a) {
    const found = eigh(widened(a), true);
    return found && { values: found.values, vectors: Block.as(found.vectors, a.dtype) };
  },

  hermitianValues: (a) => eigh(widened(a), false)?.values,

  eigenvalues(a) {
    const values = eigenvalues(widened(a));
    return values && Block.as(values, complexOf(a.dtype));
  },

  eig(a) {
    const found = eig(widened(a));
    const dtype = complexOf(a.dtype);
    return found && { values: Block.as(found.values, dtype), vectors: found.vectors };
  },

  svd(a) {
    const found = svd(widened(a), true);
    return found && { u: Block.as(found.u, a.dtype), values: found.values, v: Block.as(found.v, a.dtype) };
  },

  singularValues: (a) => svd(widened(a), false)?.values,
};
