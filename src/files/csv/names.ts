/** What a spreadsheet would run as a formula, with any apostrophes that already guard it. */
const FORMULA = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/;

/** An apostrophe makes a spreadsheet show the name as text. */
export function escapeName(name: string): string {
  return FORMULA.test(name) ? `'${name}` : name;
}

export function unescapeName(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
