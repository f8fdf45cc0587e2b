import ts from "typescript";

const COMPUTED_SIZE = /\b(?:(?:Min|Thin)Size|(?:Add|Subtract|Multiply)Sizes)<(?:[^<>]|<(?:[^<>]|<[^<>]*>)*>)*>/g;

/** Respells the library's types in the compiler's output as users write them: `Matrix<2, 3>`, and `3` for `Size<3>`. */
export function readable(text: string): string {
  return text
    .replace(/import\("[^"]*"(?:, \{[^)]*\})?\)\./g, "")
    .replace(/\b(\w+) \| Size<\1>|\bSize<(\w+)> \| \2\b/g, "$1$2")
    .replace(COMPUTED_SIZE, "number")
    .replace(/\b(?:Size|NoInfer)<(\w+)>/g, "$1")
    .replace(/\b((?:Sparse)?(?:Matrix<[\w |]+, |Vector<)[\w |]+), "f64">/g, "$1>");
}

export function typeText(checker: ts.TypeChecker, type: ts.Type): string {
  return readable(checker.typeToString(type, undefined, ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope));
}

/** As `typeText`, with `number` for `2`. */
export function widenedText(checker: ts.TypeChecker, type: ts.Type): string {
  return typeText(checker, checker.getBaseTypeOfLiteralType(type));
}
