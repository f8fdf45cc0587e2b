import { toBundle } from "./display/bundle";
import type { Bundle } from "./messages";

/** The convention by which libraries written for other JavaScript kernels offer their own MIME bundle. */
const JUPYTER_DISPLAY = Symbol.for("Jupyter.display");
const SVG_NAMESPACES = { xmlns: "http://www.w3.org/2000/svg", "xmlns:xlink": "http://www.w3.org/1999/xlink" };

/** The forms in which a value is shown. It is a promise only if the value's own display method is asynchronous. */
export function bundleOf(value: unknown): Bundle | Promise<Bundle> {
  const method = displayMethodOf(value);
  if (!method) return toBundle(value);
  const offered = method.call(value);
  const isPromise = typeof (offered as Partial<PromiseLike<unknown>> | null)?.then === "function";
  return isPromise ? Promise.resolve(offered).then((data) => complete(value, data)) : complete(value, offered);
}

function displayMethodOf(value: unknown): (() => unknown) | undefined {
  try {
    const method = (value as Record<symbol, unknown> | null | undefined)?.[JUPYTER_DISPLAY];
    if (typeof method === "function") return method as () => unknown;
    return isElement(value) ? (): unknown => formsOf(value) : undefined;
  } catch {
    return undefined; // A proxy may refuse any property that it does not know.
  }
}

/** An element of a document, such as those of jsdom and linkedom, in which charting libraries draw. */
interface Element {
  readonly localName: string;
  readonly outerHTML: string;
}

function isElement(value: unknown): value is Element {
  const node = value as (Partial<Element> & { nodeType?: unknown }) | null | undefined;
  return node?.nodeType === 1 && typeof node.outerHTML === "string";
}

function formsOf({ localName, outerHTML }: Element): Record<string, string> {
  const text = { "text/plain": `<${localName}>` };
  if (localName !== "svg") return { ...text, "text/html": outerHTML };
  // A picture is read as XML, which needs the namespaces that HTML implies and lacks its named entity.
  const [opening] = outerHTML.split(">", 1);
  const missing = Object.entries(SVG_NAMESPACES).filter(([name]) => !opening.includes(` ${name}=`));
  const attributes = missing.map(([name, address]) => ` ${name}="${address}"`).join("");
  return { ...text, "image/svg+xml": outerHTML.replace("<svg", `<svg${attributes}`).replaceAll("&nbsp;", "&#160;") };
}

/** Makes what a value offered fit for a notebook: bytes in base 64, and always some plain text. */
function complete(value: unknown, offered: unknown): Bundle {
  if (offered === undefined || offered === null) return toBundle(value);
  if (typeof offered !== "object" || Array.isArray(offered)) {
    throw new TypeError('Symbol.for("Jupyter.display") must return an object such as { "text/html": "<b>x</b>" }.');
  }
  const data: Record<string, unknown> = {};
  for (const [type, form] of Object.entries(offered as Record<string, unknown>)) {
    if (form === undefined) continue;
    if (type.endsWith("json") || typeof form === "string") data[type] = form;
    else if (form instanceof Uint8Array) data[type] = Buffer.from(form).toString(isText(type) ? "utf8" : "base64");
    else if (Array.isArray(form) && form.every((line) => typeof line === "string")) data[type] = form.join("");
    else throw new TypeError(`Symbol.for("Jupyter.display") must give a string or bytes for "${type}".`);
  }
  data["text/plain"] ??= toBundle(value).data["text/plain"];
  return { data };
}

function isText(type: string): boolean {
  return type.startsWith("text/") || type.endsWith("xml");
}
