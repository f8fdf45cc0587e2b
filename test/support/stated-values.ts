/**
 * Turns what a sample's comments state into checks. A comment states something if it starts with a value, as in
 * `det(A); // -2, since …`, or with a type, as in `const B = A.T; // Matrix<3, 2>`. A line that declares or assigns to a
 * name speaks of that name.
 */

const NUMBER = String.raw`-?\d+(?:\.\d+)?|NaN`;
const VALUE = String.raw`\[(?:[-\d\s,.[\]]|NaN|true|false|"[^"]*")*\]|${NUMBER}|true|false`;
const TYPE = String.raw`(?:a )?(?:Matrix|Vector)<(\d+(?:, \d+)?)[,>]`;
const STATEMENT = new RegExp(String.raw`^(\S.*); // (?:(${VALUE})(?=$|[,:;] )|${TYPE}).*$`, "gm");
const ASSIGNMENT = /^(?:const |let )?(\w+)(?::[^=]+|\[.*?\])? [-+*/]?= /;

/** For the kernel. A number must agree to the digits that are shown, and a whole one to nine. */
export const CHECKER = `function checkStated(found: any, stated: any, line: string): void {
  const agrees = (x: any, y: any): boolean => {
    if (Array.isArray(y)) return x?.length === y.length && [...x].every((each, k) => agrees(each, y[k]));
    if (typeof y !== "number" || Number.isNaN(y)) return Object.is(x, y);
    return Math.abs(x - y) <= 0.5 * 10 ** -(String(y).split(".")[1]?.length ?? 9);
  };
  if (!agrees(found, stated)) throw Object.assign(new Error(line + " gives " + String(found)), { name: "Misstated" });
}`;

/** The sample, with a check in place of each such comment, and how many there are. */
export function withChecks(code: string): { code: string; count: number } {
  let count = 0;
  const checked = code.replace(STATEMENT, (line, statement, value, sizes) => {
    const name = ASSIGNMENT.exec(statement)?.[1];
    if (!name && /^(const|let|for|if)\b/.test(statement)) return line;
    count++;
    const [subject, stated] = sizes ? [`(${name ?? statement}).shape`, `[${sizes}]`] : [name ?? statement, value];
    return `${name ? `${statement}; ` : ""}checkStated(${subject}, ${stated}, ${JSON.stringify(line)});`;
  });
  return { code: checked, count };
}
