/** What the supervisor and the runner, the process that holds the user's code, say to each other. */

/** The forms of one value, by MIME type. */
export interface Bundle {
  readonly data: Readonly<Record<string, unknown>>;
  readonly metadata?: Readonly<Record<string, unknown>>;
}

export type StreamName = "stdout" | "stderr";

export type Output =
  | { readonly kind: "stream"; readonly name: StreamName; readonly text: string }
  | { readonly kind: "display"; readonly bundle: Bundle; readonly id?: string; readonly update?: boolean }
  | { readonly kind: "clear"; readonly wait: boolean };
