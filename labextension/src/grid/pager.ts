import type { PageReply, SavedList, SavedPart } from "../../../wire/grid";
import { button, element, named, setText } from "../dom";
import { clamp } from "./selection";
import { type KernelLink, Unavailable } from "./sources";

/** Turns the pages of a long list: the saved ones, and then those that the kernel keeps. */
export class Pager {
  private readonly number = named("Page", element("input", ""));
  private readonly status = element("span", "");
  private readonly previous = named(
    "Previous page",
    button("", "‹", () => void this.turnTo(this.page - 1)),
  );
  private readonly next = named(
    "Next page",
    button("", "›", () => void this.turnTo(this.page + 1)),
  );
  readonly node = element("div", "gramian-Pager");
  private readonly pages: number;
  private page = 0;
  private isDisposed = false;

  constructor(
    private readonly list: SavedList,
    private readonly link: KernelLink | undefined,
    private readonly show: (parts: readonly SavedPart[]) => void,
  ) {
    this.pages = Math.ceil(list.count / list.pageSize);
    Object.assign(this.number, { type: "number", min: "1", max: String(this.pages) });
    const follow = (): void => {
      const wanted = Math.round(this.number.valueAsNumber || 1) - 1;
      if (wanted !== this.page) void this.turnTo(wanted);
    };
    this.number.addEventListener("change", follow);
    // The notebook takes Enter, and no change would be reported.
    this.number.addEventListener("keyup", ({ key }) => key === "Enter" && follow());
    for (const control of [this.previous, this.number, this.next])
      control.setAttribute("data-lm-suppress-shortcuts", "");
    this.status.setAttribute("role", "status");
    this.node.append(
      this.previous,
      "Page",
      this.number,
      `of ${this.pages.toLocaleString("en-US")}`,
      this.next,
      this.status,
    );
  }

  async turnTo(wanted: number): Promise<void> {
    const page = (this.page = clamp(wanted, 0, this.pages - 1));
    this.number.value = String(page + 1);
    this.previous.disabled = page === 0;
    this.next.disabled = page === this.pages - 1;
    const [parts, problem] = await this.partsOf(page).then(
      (found) => [found, ""] as const,
      (error: Error) => [[], error.message] as const,
    );
    if (page !== this.page || this.isDisposed) return;
    setText(this.status, problem);
    this.show(parts);
  }

  dispose(): void {
    this.isDisposed = true;
    this.node.remove();
  }

  private async partsOf(page: number): Promise<readonly SavedPart[]> {
    const { parts, pageSize, id } = this.list;
    let found = parts.slice(page * pageSize, (page + 1) * pageSize);
    if (found.length === 0 && id !== undefined) {
      const content = (await this.link?.request({ action: "page", id, page }))?.content;
      if (content?.status === "error") throw new Error(content.evalue);
      if (content?.status !== "ok") throw new Unavailable(content?.status ?? "no-kernel");
      found = [...(content as PageReply).parts];
    }
    if (found.length === 0) throw new Error("The list is too large to keep this far. Show a slice of it.");
    return found;
  }
}
