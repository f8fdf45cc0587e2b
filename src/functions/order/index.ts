export { argsort, sort, unique } from "./sort";
