/** What a person sees of underlines and hovers. */
import { deepStrictEqual } from "node:assert";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { Locator, Page } from "playwright-core";

const WAIT_LIMIT_MS = 60_000;
const FIRST_HOVER_MS = 3000;

/** Each underline in a cell, as its kind and its text: "error *", "warning ==" or "fault [i]". */
export function underlinesOf(cell: Locator): Promise<string[]> {
  return cell.locator(".gramian-Underline").evaluateAll((marks) =>
    marks.map(({ classList, textContent }) => {
      const severity = classList.contains("cm-lintRange-warning") ? "warning" : "error";
      return `${classList.contains("gramian-mod-fault") ? "fault" : severity} ${textContent}`;
    }),
  );
}

/** Waits until a cell has just these underlines. The benchmark uses it too, so it does without Vitest. */
export async function expectUnderlines(cell: Locator, ...expected: string[]): Promise<void> {
  const deadline = Date.now() + WAIT_LIMIT_MS;
  await cell.locator(".cm-content").waitFor();
  for (;;) {
    const found = await underlinesOf(cell);
    if (isDeepStrictEqual(found, expected) || Date.now() > deadline) return deepStrictEqual(found, expected);
    await sleep(50);
  }
}

/** Rests the pointer on the last place where a cell has `text`, and gives the tooltip once it holds `part`. */
export async function hoverOver(cell: Locator, text: string, part = ".gramian-Hover"): Promise<Locator> {
  const page = cell.page();
  const tooltip = page.locator(".cm-tooltip-hover");
  await page.mouse.move(0, 0);
  await tooltip.waitFor({ state: "detached" });
  // While JupyterLab makes a long notebook's editors, cells shift from under the pointer, which cancels a hover.
  for (let timeout = FIRST_HOVER_MS; ; timeout *= 2) {
    const { x, y } = await placeOf(cell, text);
    await page.mouse.move(x, y);
    try {
      await tooltip.locator(part).waitFor({ timeout });
      return tooltip;
    } catch (error) {
      if (2 * timeout > WAIT_LIMIT_MS) throw error;
    }
  }
}

function placeOf(cell: Locator, text: string): Promise<{ x: number; y: number }> {
  return cell.locator(".cm-content").evaluate((content: any, wanted) => {
    const view = (content.cmTile ?? content.cmView).view;
    const position = view.state.doc.toString().lastIndexOf(wanted);
    const [start, end] = [view.coordsAtPos(position, 1), view.coordsAtPos(position + 1, -1)];
    return { x: (start.left + end.right) / 2, y: (start.top + start.bottom) / 2 };
  }, text);
}

export function sourceOf(cell: Locator): Promise<string> {
  return cell.locator(".jp-InputArea .cm-content").innerText();
}

export interface Traffic {
  /** The types of the messages sent. */
  sent: string[];
  /** The statuses that the kernel has gone through. */
  statuses: string[];
}

/** Starts to record what passes between the document in front and its kernel. */
export async function recordTraffic(page: Page): Promise<() => Promise<Traffic>> {
  const traffic = await page.evaluateHandle(() => {
    const { kernel } = (globalThis as any).jupyterapp.shell.currentWidget.sessionContext.session;
    const seen: Traffic = { sent: [], statuses: [] };
    kernel.anyMessage.connect((_: unknown, { msg, direction }: any) => {
      if (direction === "send") seen.sent.push(msg.header.msg_type);
    });
    kernel.statusChanged.connect((_: unknown, status: string) => seen.statuses.push(status));
    return seen;
  });
  return () => traffic.jsonValue();
}

/** Correct cells, each of which takes its shapes from the one above, and so from the 3×3 `M0` in the first. */
export function chainOfCells(count: number): string[] {
  return Array.from({ length: count }, (_, k) =>
    k === 0 ? "const M0 = eye(3);" : `const M${k} = M${k - 1} * M${k - 1}.T + ${k};\nsum(M${k}.row(0)) / 2`,
  );
}

export async function scrollToCell(page: Page, index: number): Promise<void> {
  await page.evaluate((k) => (globalThis as any).jupyterapp.shell.currentWidget.content.scrollToItem(k), index);
}
