/**
 * What a spreadsheet would take for a formula or a delimiter, or a reader for a number such as "1,5", with any
 * apostrophes that already guard it.
 */
const MISTAKABLE = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r\n]|sep=)|^[^a-z,]*,\d/i;

/** An apostrophe makes a spreadsheet show the name as text. */
export function escapeName(name: string): string {
  return MISTAKABLE.test(name) ? `'${name}` : name;
}

export function unescapeName(text: string): string {
  return text.startsWith("'") && MISTAKABLE.test(text) ? text.slice(1) : text;
}
