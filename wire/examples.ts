/** The worked examples, which the command and the launcher's card both copy out. */

export const EXAMPLES_FOLDER = "gramian-examples";
export const TOUR = "01-tour.ipynb";

/** The text of each file, by its path among the examples, with "/" between folders. */
export type Examples = Record<string, string>;
