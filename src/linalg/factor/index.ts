export { det, logDet } from "./determinants";
export { factor, type Factorization } from "./factor";
