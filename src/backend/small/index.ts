import type { Backend } from "../backend";
import type { Block } from "../block";
import { portable } from "../portable";
import { smallEigh, smallSvd } from "./jacobi";

/** For decompositions of small matrices: Jacobi's method where it suits, and otherwise the back end that `other` picks. */
export function smallBackend(other: (a: Block) => Backend): Backend {
  return {
    ...portable,
    qr: (a, completeness) => other(a).qr(a, completeness),
    pivotedQr: (a, completeness) => other(a).pivotedQr(a, completeness),
    triangularize: (a, b) => other(a).triangularize(a, b),
    eigh: (a) => smallEigh(a) ?? other(a).eigh(a),
    hermitianValues: (a) => smallEigh(a)?.values ?? other(a).hermitianValues(a),
    eig: (a) => other(a).eig(a),
    eigenvalues: (a) => other(a).eigenvalues(a),
    schur: (a) => other(a).schur(a),
    pencilEig: (a, b) => other(a).pencilEig(a, b),
    svd: (a, completeness) =>
      (completeness === "thin" || a.rows === a.cols ? smallSvd(a) : undefined) ?? other(a).svd(a, completeness),
    singularValues: (a) => smallSvd(a)?.values ?? other(a).singularValues(a),
  };
}
