export { lyapunov, sylvester } from "./linear";
export { riccati } from "./riccati";
