import { complexOf } from "../../core/dtype";
import { copyInto } from "../../loops/copy";
import type { Backend, Completeness, QrFactors } from "../backend";
import { Block } from "../block";
import { upperTriangle } from "../elementary";
import { eig, eigenvalues } from "./eig";
import { eigh } from "./eigh";
import { gemm, herk } from "./gemm";
import { accumulate, reduceToTriangle } from "./householder";
import { pencilEig } from "./qz";
import { schur } from "./schur";
import { settleBlocks } from "./schur-blocks";
import { svd } from "./svd";
import { getrf, potrf, trsm } from "./triangular";

const widened = (a: Block): Block => Block.as(a, a.slots === 1 ? "f64" : "c128");

function qr(a: Block, completeness: Completeness, order?: Int32Array): QrFactors {
  const work = widened(a);
  const size = completeness === "full" ? a.rows : Math.min(a.rows, a.cols);
  const q = accumulate(reduceToTriangle(work, order), work, a.rows, size);
  return { q: Block.as(q, a.dtype), r: upperTriangle(work, size, a.dtype) };
}

/** A unitary matrix that starts with these orthonormal columns. */
function completed(basis: Block): Block {
  if (basis.cols === basis.rows) return basis;
  const { q } = qr(Block.copyOf(basis, basis.dtype), "full");
  copyInto(q.sub(0, 0, basis.rows, basis.cols), basis);
  return q;
}

/** The back end that needs nothing native. Its orthogonal methods work in double precision, and round at the end. */
export const portable: Backend = {
  gemm,
  herk,
  trsm,
  getrf,
  potrf,

  qr,

  pivotedQr(a, completeness) {
    const order = new Int32Array(a.cols).map((_, j) => j);
    return { ...qr(a, completeness, order), order };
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

  schur(a) {
    const t = widened(a);
    const q = schur(t);
    if (!q) return undefined;
    settleBlocks(t, q);
    if (t.dtype !== a.dtype) copyInto(a, t);
    return Block.as(q, a.dtype);
  },

  pencilEig: (a, b) => pencilEig(widened(a), widened(b)),

  svd(a, completeness) {
    const found = svd(widened(a), true);
    const finish = (basis: Block): Block => Block.as(completeness === "full" ? completed(basis) : basis, a.dtype);
    return found && { u: finish(found.u), values: found.values, v: finish(found.v) };
  },

  singularValues: (a) => svd(widened(a), false)?.values,
};
