type Asker = (text: string, password: boolean) => string;

let ask: Asker = () => {
  throw new Error("prompt() works only in a notebook or under `gramian run`.");
};

/** Sets who answers `prompt`. The runner calls it once. */
export function setAsker(next: Asker): void {
  ask = next;
}

/**
 * Asks for a line of text, and waits until it is given. `{ password: true }` hides what is typed in a notebook.
 * Throws where nobody can answer, as under `nbconvert --execute`.
 *
 * @example Number(prompt("How many steps?"))
 */
export function prompt(text: string = "", options: { readonly password?: boolean } = {}): string {
  return ask(String(text), options.password === true);
}
