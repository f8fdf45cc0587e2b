/** Recognises the mistakes in the table of advice that take more than a name to tell. */
import ts from "typescript";
import { isComplex } from "../../../src/core/dtype";
import { isPlainAssignment, spanOf, withoutParentheses } from "../compiler/tree";
import { certainArrayOf, isComplexType, isLibraryNode, unionMembers } from "../types/library";
import { isAll } from "../types/operands";
import { Code } from "./compiler-errors";
import { type Advice, changeAll, changeTo, type Mistake, operandSource } from "./mistake";

const { SyntaxKind } = ts;
const PRIME = /(?<=[\p{L}\p{N}_$)\]])'/gu;
const PER_AXIS: Readonly<Record<string, string | undefined>> = { "0": "col", "1": "row", "-1": "row" };

/** `A'` starts a string, so the parser's complaint may be anywhere near it. */
export function prime(mistake: Mistake): Advice | undefined {
  const { code, error, source } = mistake;
  const start = code.lastIndexOf("\n", error.start) + 1;
  const [line] = code.slice(start).split(/\n|\/\//);
  const primes = Array.from(line.matchAll(PRIME), ({ index }) => start + index);
  if (error.name !== "SyntaxError" || primes.length === 0 || /["`]/.test(line)) return undefined;
  if (primes.length < line.split("'").length - 1) return undefined;
  const isReal = (offset: number): boolean => {
    const [name] = /[\p{L}\p{N}_$]*$/u.exec(code.slice(start, offset))!;
    const symbol = (source.declared.get(name) ?? source.inherited.get(name)?.[0])?.symbol;
    const dtype = symbol && mistake.checker.getTypeOfSymbol(symbol).getProperty("dtype");
    const type = dtype && mistake.checker.getTypeOfSymbol(dtype);
    return !!type && type.isStringLiteral() && !type.value.startsWith("c");
  };
  // MATLAB's prime conjugates, which is the same only for real elements.
  const changes = primes.map((offset) => ({ start: offset, end: offset + 1, text: isReal(offset) ? ".T" : ".H" }));
  const message = "The transpose is written .T. The conjugate transpose is .H.";
  return { message, fix: changeAll(code, changes, `Change ' to ${changes[0].text}`) };
}

export function axisOption(mistake: Mistake): Advice | undefined {
  const { call } = mistake;
  const options = call?.arguments.find(ts.isObjectLiteralExpression);
  const axis = options?.properties.find(({ name }) => /^(axis|dim)$/.test(name?.getText() ?? ""));
  const name = call && mistake.libraryNameOf(call);
  if (!axis || !name) return undefined;
  const opening = `${name} has no option ${axis.name!.getText()}.`;
  if (mistake.arrayAt(call.arguments[0])?.kind === "vector") return { message: `${opening} A vector has only one.` };
  if (name === "concat")
    return { message: `${opening} To join matrices, use vstack for axis 0 and hstack for axis 1.` };
  const takesPer = mistake
    .typeOf(call.expression)
    .getCallSignatures()
    .some((signature) =>
      signature.parameters.some((_, k) =>
        unionMembers(signature.getTypeParameterAtPosition(k)).some((type) => type.getProperty("per")),
      ),
    );
  if (!takesPer) return undefined;
  const per = ts.isPropertyAssignment(axis) && axis.name.getText() === "axis" && PER_AXIS[axis.initializer.getText()];
  const message = `${opening} Write { per: "col" } for NumPy's axis 0, which works down each column, or { per: "row" } for axis 1.`;
  return { message, fix: per ? changeTo(axis, `per: "${per}"`) : undefined };
}

export function thirdDimension(mistake: Mistake): Advice | undefined {
  const { call } = mistake;
  const name = call && mistake.libraryNameOf(call);
  if (!call || !name || !["zeros", "ones", "rand", "randn", ".reshape"].includes(name)) return undefined;
  const sizes = call.arguments.filter((argument) => isAll(mistake.typeOf(argument), ts.TypeFlags.NumberLike));
  if (sizes.length < 3) return undefined;
  const [count, ...rest] = sizes.map((size) => size.getText());
  const example =
    sizes.length === 3 && name[0] !== "."
      ? `, as in Array.from({ length: ${count} }, () => ${name}(${rest.join(", ")}))`
      : "";
  return {
    message: `An array has one or two dimensions, not ${sizes.length}. Keep several matrices in a list${example}.`,
  };
}

export function sizesInOneArgument(mistake: Mistake): Advice | undefined {
  const call = ts.findAncestor(
    mistake.node.parent,
    (node) => !ts.isBinaryExpression(node) && !ts.isParenthesizedExpression(node),
  );
  if (!call || !ts.isCallExpression(call) || call.arguments.length === 0) return undefined;
  if (!["zeros", "ones", "rand", "randn", ".reshape"].includes(mistake.libraryNameOf(call) ?? "")) return undefined;
  const [sizes] = call.arguments;
  const isTuple = ts.isParenthesizedExpression(sizes) && mistake.is(Code.unusedComma);
  const inner = sizes.getText().slice(1, -1);
  if (!(isTuple || (ts.isArrayLiteralExpression(sizes) && sizes === mistake.node)) || inner.split(",").length > 2)
    return undefined;
  const message = isTuple ? "There are no tuples in parentheses: write f(a, b) or [a, b]." : undefined;
  return { message, fix: changeTo(sizes, inner) };
}

/** `const [Q, R] = qr(A)`. Orders differ between languages, so only names are matched. */
export function resultsInOrder(mistake: Mistake): Advice | undefined {
  const { node } = mistake;
  if (!mistake.is(Code.notIterable) || !(ts.isArrayBindingPattern(node) || ts.isArrayLiteralExpression(node)))
    return undefined;
  const { parent } = node;
  const call = isPlainAssignment(parent) ? parent.right : (parent as ts.VariableDeclaration).initializer;
  const fields = call && ts.isCallExpression(call) ? mistake.typeOf(call).getProperties() : [];
  if (fields.length === 0 || !fields.every(({ declarations }) => declarations?.some(isLibraryNode))) return undefined;
  const names = fields.map(({ name }) => name);
  const parts = node.elements.map((element) => {
    const given = element.getText();
    return names.includes(given)
      ? given
      : names.includes(given.toUpperCase())
        ? `${given.toUpperCase()}: ${given}`
        : "";
  });
  const message = `${(call as ts.CallExpression).expression.getText()} gives its results by name. Unpack them with braces: { ${names.join(", ")} }.`;
  const pattern = `{ ${parts.join(", ")} }`;
  if (parts.includes("")) return { message };
  if (!isPlainAssignment(parent)) return { message, fix: changeTo(node, pattern) };
  const isNew = node.elements.every((element) => !mistake.isDeclared(element));
  const text = `${pattern} = ${call!.getText()}`;
  return {
    message,
    fix:
      ts.isExpressionStatement(parent.parent) && isNew
        ? changeTo(parent, `let ${text}`)
        : changeTo(parent, `(${text})`),
  };
}

/** `x = 5`. Where the name is also used outside the block, a `let` here would not reach there. */
export function undeclared(mistake: Mistake): Advice | undefined {
  const { node } = mistake;
  const { parent } = node;
  if (!mistake.is(Code.cannotFindName) || !ts.isIdentifier(node) || !isPlainAssignment(parent) || parent.left !== node)
    return undefined;
  const message = `Cannot find name '${node.text}'. Declare a new variable with let or const, as in let ${node.text} = ….`;
  const holder = parent.parent;
  const isStatement = ts.isExpressionStatement(holder) && (ts.isBlock(holder.parent) || ts.isSourceFile(holder.parent));
  const reach = isStatement ? holder.parent : ts.isForStatement(holder) && holder.initializer === parent && holder;
  const uses = mistake.source.parsed.nodes.filter(
    (other) => other !== node && ts.isIdentifier(other) && other.text === node.text,
  );
  const isEnough = reach && uses.every((use) => use.pos >= parent.end && use.end <= reach.end);
  return { message, fix: isEnough ? changeTo(node, `let ${node.text}`, `Declare ${node.text} with let`) : undefined };
}

/** `r.T * r` is a row times a vector, which is a vector of 1. */
export function rowTimesVector(mistake: Mistake): Advice | undefined {
  const { node, error } = mistake;
  const isOnPart = !ts.isExpression(node) || (node.parent as ts.NamedDeclaration).name === node;
  const whole = isPlainAssignment(node.parent) || (isOnPart && !ts.isStatement(node)) ? node.parent : node;
  if (error.name === "SyntaxError" || !whole || !/vector of 1\b|Vector<1\b/.test(error.message)) return undefined;
  const isProduct = (part: ts.Node): part is ts.BinaryExpression =>
    ts.isBinaryExpression(part) && part.operatorToken.kind === SyntaxKind.AsteriskToken;
  const rows = mistake.partsOf(whole).flatMap((part) => {
    if (
      !ts.isPropertyAccessExpression(part) ||
      !/^[TH]$/.test(part.name.text) ||
      mistake.arrayAt(part.expression)?.kind !== "vector"
    )
      return [];
    let product: ts.Node = part;
    while (isProduct(product.parent) && product.parent.left === product && mistake.arrayAt(product)?.kind === "matrix")
      product = product.parent;
    return mistake.arrayAt(product)?.kind === "vector" ? [{ part, product }] : [];
  });
  if (rows.length === 0) return undefined;
  const inPlaceOf = ({ name, expression }: ts.PropertyAccessExpression): string =>
    name.text === "H" && isComplex(mistake.arrayAt(expression)?.dtype ?? "c128") ? ".conj()" : "";
  const written = rows[0].product.getText();
  const changes = rows
    .map(({ part }) => ({ start: part.expression.end, end: part.end, text: inPlaceOf(part) }))
    .sort((a, b) => a.start - b.start);
  const hint = `${written} is a vector of 1. For a number, write ${written.replace(/\.[TH]\b/, inPlaceOf(rows[0].part))}: a vector needs no transpose.`;
  return {
    message: `${error.message.split(/(?<=\.) /)[0]} ${hint}`,
    fix: changeAll(mistake.code, changes, "Remove the transpose"),
  };
}

/** In `A - A.T`, to transpose either side would give zeros. */
export function ownTranspose({ node, error }: Mistake): Advice | undefined {
  const { parent } = node;
  if (error.name !== "DimensionError" || !parent || !ts.isBinaryExpression(parent) || parent.operatorToken !== node)
    return undefined;
  const [a, b] = [parent.left, parent.right].map((side) => withoutParentheses(side).getText());
  if ((`${a}.T` !== b && `${b}.T` !== a) || /^Cannot multiply (?!.*element by element)/.test(error.message))
    return undefined;
  const name = a.length < b.length ? a : b;
  const [opening] = error.message.split(/: /);
  if (!opening.includes("a vector"))
    return { message: `${opening}: only a square matrix has the shape of its transpose.` };
  const operator = node.getText();
  const [left, right] = [parent.left, parent.right].map((side) =>
    withoutParentheses(side).getText() === name ? `${operandSource(side)}.asColumn()` : side.getText(),
  );
  const text = `${left} .${operator} ${right}`;
  const message = `${opening}: a vector is never broadcast.`;
  return /^[+-]$/.test(operator)
    ? { message, hint: `For every pair of elements, write ${text}.`, fix: changeTo(parent, text) }
    : { message };
}

/** `let S = 0; S += M`. A number stays a number, so that arithmetic on it stays JavaScript's own. */
export function totalFromZero(mistake: Mistake): Advice | undefined {
  const { parent: assignment } = mistake.node;
  if (!mistake.is(Code.notAssignable) || !ts.isBinaryExpression(assignment)) return undefined;
  const { left: total } = assignment;
  if (!ts.isIdentifier(total) || !(mistake.typeOf(total).flags & ts.TypeFlags.Number)) return undefined;
  const declaration = mistake.inferredDeclarationOf(total);
  const first = declaration?.initializer;
  const array = certainArrayOf(mistake.checker, mistake.typeOf(assignment));
  if (!array) {
    const text = `complex(${first?.getText() ?? 0}, 0)`;
    const isComplexSum = isComplexType(mistake.checker, mistake.typeOf(assignment));
    return isComplexSum
      ? { hint: `Or start ${total.text} as ${text}.`, fix: first && changeTo(first, text) }
      : undefined;
  }
  const isSum = [`${total.text}+=`, `${total.text}-=`, `${total.text}=${total.text}+`].some((start) =>
    assignment.getText().replace(/\s/g, "").startsWith(start),
  );
  const isKnown =
    mistake.arrayAt(assignment) &&
    array.kind !== "sparse" &&
    array.dtype &&
    array.shape.every((size) => typeof size === "number");
  if (first?.getText() === "0" && isSum && isKnown) {
    const text = `zeros(${[...array.shape, ...(array.dtype === "f64" ? [] : [`"${array.dtype}"`])].join(", ")})`;
    return { hint: `Start ${total.text} as an array: ${text}.`, fix: changeTo(first, text) };
  }
  const hint = `Start ${total.text} as an array, such as zeros(…), or declare it as ${total.text}: any.`;
  return { hint, fix: declaration && changeTo(declaration.name, `${total.text}: any`) };
}

/** A field keeps its element type, and a variable in a loop may still have its first. */
export function realStart(mistake: Mistake): Advice | undefined {
  const { node, error } = mistake;
  const { parent } = node;
  if (mistake.is(Code.noProperty) && /^(re|im)$/.test(node.getText()) && ts.isPropertyAccessExpression(parent)) {
    const isMixed = (name: ts.Node): boolean =>
      ts.isIdentifier(name) && mistake.arrayAt(name)?.elements.isUnion() === true;
    const name = mistake.partsOf(parent).find(isMixed);
    const start = name && mistake.inferredDeclarationOf(name)?.initializer;
    const message = `${name?.getText()} may still be real here, as it started. Start it as complex, with the element type "c128".`;
    return name && { message, fix: start && changeTo(start, `${operandSource(start)}.astype("c128")`) };
  }
  if (
    error.name !== "DTypeError" ||
    !parent ||
    !ts.isBinaryExpression(parent) ||
    !ts.isPropertyAccessExpression(parent.left)
  )
    return undefined;
  const dtype = mistake.arrayAt(parent)?.dtype;
  const first = mistake.inferredDeclarationOf(parent.left)?.initializer;
  if (!dtype || !first || !error.message.startsWith("Expected elements") || (!isComplex(dtype) && dtype !== "f64"))
    return undefined;
  const [opening] = error.message.split(/(?<=\.) /);
  const text = `${operandSource(first)}.astype("${dtype}")`;
  return {
    message: `${opening} A field keeps the element type of its first value, so start it as "${dtype}".`,
    fix: changeTo(spanOf(first), text),
  };
}
