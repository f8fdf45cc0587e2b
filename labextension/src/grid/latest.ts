/** The answer to the most recent of a series of questions. A new question abandons the one before. */
export class Latest<T> {
  private key?: string;
  private value?: T;
  private asking?: AbortController;

  constructor(private readonly onAnswered: () => void) {}

  /** The answer for `key` if it has arrived. The first call with a key asks for it. */
  get(key: string, ask: (signal: AbortSignal) => Promise<T>): T | undefined {
    if (key === this.key) return this.value;
    this.forget();
    this.key = key;
    const { signal } = (this.asking = new AbortController());
    ask(signal).then(
      (value) => {
        if (signal.aborted) return;
        this.value = value;
        this.onAnswered();
      },
      // Either it was abandoned, or the model reports why the value cannot be read.
      () => undefined,
    );
    return undefined;
  }

  forget(): void {
    this.asking?.abort();
    this.key = this.value = undefined;
  }
}
