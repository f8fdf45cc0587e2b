/** Random programs whose arrays change shape. `§` ends each name, and `«value»` marks where a shape is to be relied on. */
import fc from "fast-check";

const size = fc.integer({ min: 1, max: 3 });
const vectorName = fc.constantFrom("v§", "w§");
const matrixName = fc.constantFrom("A§", "B§");
const condition = fc.constantFrom("yes§", "!yes§", "tick§++ % 2 === 0", "v§.size > 2", "A§.rows === A§.cols");

/** A template whose holes are filled at random. */
const code = (parts: TemplateStringsArray, ...holes: fc.Arbitrary<unknown>[]): fc.Arbitrary<string> =>
  fc.tuple(...holes).map((values) => String.raw(parts, ...values));

const { statement } = fc.letrec<Record<"vector" | "matrix" | "statement" | "block", string>>((tie) => {
  const [vector, matrix, block] = [tie("vector"), tie("matrix"), tie("block")];
  return {
    vector: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(
        vectorName,
        vectorName,
        code`ones(${size})`,
        fc.constantFrom("record§.v", "box§.v", "list§[0]", "get§()"),
      ),
      code`ones(n§ + ${size})`,
      code`concat(${vector}, ${vector})`,
      code`(2 * ${vector})`,
      code`positive§(${vector})`,
      code`concat(ones(1), ${vector})[1:]`,
      code`untyped§(${vector})`,
      code`longer§(${vector})`,
      code`pair§(${vector})[1]`,
      code`${matrix}.col(0)`,
      code`sum(${matrix}, { per: "col" })`,
      code`(${condition} ? ${vector} : ${vector})`,
      code`[${vector}, ${vector}][1]`,
      code`[${vector}, ${vector}].reduce((a, b) => concat(a, b))`,
      fc.constant("list§.at(-1)!"),
    ),
    matrix: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(matrixName, code`ones(${size}, ${size})`),
      code`${matrix}.T`,
      code`outer(${vector}, ${vector})`,
      code`kron(${matrix}, ones(1, 2))`,
      matrixName.map((name) => `vstack(${name}, ${name}.row(0))`),
      matrixName.map((name) => `(${name}.T * ${name})`),
    ),
    statement: fc.oneof(
      { maxDepth: 4 },
      {
        weight: 8,
        arbitrary: fc.oneof(
          code`${vectorName} = ${vector};`,
          code`${vectorName} = ${vector};`,
          code`${matrixName} = ${matrix};`,
          code`«${vector}»;`,
          code`«${vectorName}»;`,
          code`«${matrix}»;`,
          fc.oneof(code`record§.v = ${vector};`, code`box§.v = ${vector};`, code`store§(record§, ${vector});`),
          fc.oneof(code`list§.push(${vector});`, code`list§[0] = ${vector};`, code`append§(list§, ${vector});`),
          fc.constantFrom("[v§, w§] = [w§, v§];", "n§++;", "A§ *= A§.T;", "w§ += 1;"),
        ),
      },
      code`if (${condition}) { ${block} } else { ${block} }`,
      code`for (let k = 0; k < ${size}; k++) { ${block} if (${condition}) continue; ${block} }`,
      code`for (const k of [0, 1]) { if (k > 0) { ${block} } ${block} }`,
      code`try { ${block} if (${condition}) throw 1; ${block} } catch (thrown) { if (thrown !== 1) throw thrown; }`,
      fc.oneof(code`[0, 1].forEach(() => { ${block} });`, code`later§ = () => { ${block} };`),
      fc.constant("{ const run = later§; later§ = () => {}; run(); }"),
      code`{ const kept = ${vector}; ${block} «kept»; }`,
    ),
    block: fc.array(tie("statement"), { minLength: 1, maxLength: 2 }).map((statements) => statements.join(" ")),
  };
});

const FIRST_CELL = `
  let v§ = ones(3), w§ = ones(2), A§ = ones(2, 3), B§ = eye(2), n§ = 1, tick§ = 0, later§ = () => {};
  const yes§ = Number("1") > 0, record§ = { v: ones(3) }, list§ = [ones(2)], box§ = new (class { v = ones(1) })();
  const get§ = () => v§, untyped§ = (x) => x.take([0]), positive§ = (x: Vector) => x.take(x > 0);
  const longer§ = <N extends number>(x: Vector<N>) => concat(x, ones(1));
  function pair§<N extends number>(x: Vector<N>) { return [eye(2), x]; }
  function store§(into: { v: Vector }, x: Vector) { into.v = x; }
  function append§(into: Vector[], x: Vector) { into.push(x); }`;

const cell = fc.array(statement, { minLength: 2, maxLength: 4 }).map((statements) => statements.join("\n"));
const ending = "«v§»; «w§»; «A§»; «record§.v»; «box§.v»; «list§.at(-1)!»;";

/** The cells of a program. */
export const program = fc
  .tuple(cell, cell)
  .map(([first, second]) =>
    [`${FIRST_CELL}\n${first}`, `${second}\n${ending}`].map((text) =>
      text.replace(/\.v\b|\bv(?=:| = ones\(1)/g, "$&§"),
    ),
  );
