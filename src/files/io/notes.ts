const ITEMS_NAMED = 3;

/** "a, b, c, and 5 more". `count` is the number of items in all, of which `items` may be only the first. */
export function listed(items: readonly string[], count: number = items.length): string {
  const named = items.slice(0, count === ITEMS_NAMED + 1 ? count : ITEMS_NAMED);
  const separator = /, which /.test(named[0]) ? "; " : ", ";
  return named.join(separator) + (count > named.length ? `${separator}and ${count - named.length} more` : "");
}

/** The warnings of one read. Those of one kind make one sentence, which stays short however many there are. */
export class Notes {
  private readonly kinds = new Map<string, { items: string[]; count: number }>();

  /** `sentence` has `{}` where the list of items goes. */
  add(sentence: string, item?: string): void {
    const kind = this.kinds.get(sentence) ?? { items: [], count: 0 };
    this.kinds.set(sentence, kind);
    if (item !== undefined && kind.count++ <= ITEMS_NAMED) kind.items.push(item);
  }

  get warnings(): string[] {
    return Array.from(this.kinds, ([sentence, { items, count }]) =>
      count === 0 ? sentence : sentence.replace("{}", () => listed(items, count)),
    );
  }
}
