/** The build writes this file from notebooks/. */
declare module "*/examples.json" {
  const examples: import("../../../wire/examples").Examples;
  export default examples;
}
