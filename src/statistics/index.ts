export { corr, cov } from "./covariance";
export { diff, dot } from "./differences";
export { quantile } from "./quantile";
