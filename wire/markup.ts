/** Text that stays text inside HTML or SVG, in an attribute too. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (symbol) => `&#${symbol.charCodeAt(0)};`);
}

/** One line of at most `limit` characters, with none that XML forbids. */
export function oneLine(text: string, limit: number): string {
  const characters = [...text.slice(0, 4 * limit).replace(/[\p{Cc}\p{Cs}\ufffe\uffff]+/gu, " ")];
  return characters.length > limit ? `${characters.slice(0, limit - 1).join("")}…` : characters.join("");
}
