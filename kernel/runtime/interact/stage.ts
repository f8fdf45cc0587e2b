import { randomUUID } from "node:crypto";
import type { Bundle, Output, StreamName } from "../messages";

/** A run that lasts longer than this shows what it has so far, such as a progress bar. */
const PATIENCE_MS = 250;
const MAX_OUTPUTS = 100;
const MAX_TEXT_LENGTH = 50_000;
const NOTHING: Bundle = { data: { "text/plain": "" } };

type Item = { readonly stream: StreamName; text: string } | { readonly id: string | undefined; bundle: Bundle };

/**
 * The place under a cell where each run of a callback replaces the last. It is a row of ordinary outputs that are
 * updated by their ids, not an output widget, so a notebook saves and exports what was last shown.
 */
export class Stage {
  private readonly id = randomUUID();
  /** What each output of the row holds. */
  private readonly shown: Bundle[] = [];

  constructor(private readonly publish: (output: Output) => void) {}

  /** Shows `bundles` in the first outputs. With `isAll`, it empties the others. */
  show(bundles: readonly Bundle[], isAll: boolean): void {
    // One output is made even for nothing, to keep the place.
    const count = isAll ? Math.max(bundles.length, this.shown.length, 1) : bundles.length;
    for (let k = 0; k < count; k++) {
      const bundle = bundles[k] ?? NOTHING;
      if (bundle === this.shown[k]) continue;
      const id = `${this.id}/${k}`;
      // A reloaded page has forgotten the ids of its outputs. The extension finds them again in the metadata.
      const metadata = { ...bundle.metadata, gramian: { display: id } };
      this.publish({ kind: "display", bundle: { ...bundle, metadata }, id, update: k < this.shown.length });
      this.shown[k] = bundle;
    }
  }

  /** Starts to gather the output of a new run. */
  newTake(): Take {
    return new Take(this, this.publish);
  }
}

/** The output of one run. It is held back until the run ends, so that nothing flickers. */
export class Take {
  private items: Item[] = [];
  private due = performance.now() + PATIENCE_MS;
  private state: "running" | "ended" | "replaced" = "running";

  constructor(
    private readonly stage: Stage,
    private readonly passOn: (output: Output) => void,
  ) {}

  add(output: Output): void {
    if (this.state === "replaced") return;
    const last = this.items.at(-1);
    if (output.kind === "clear") this.items = [];
    else if (output.kind === "stream") {
      if (last && "stream" in last && last.stream === output.name) last.text = clipped(last.text + output.text);
      else this.items.push({ stream: output.name, text: clipped(output.text) });
    } else if (output.kind === "display" && !output.update) this.items.push({ id: output.id, bundle: output.bundle });
    else {
      const own = output.kind === "display" && this.items.find((item) => "id" in item && item.id === output.id);
      if (!own) return this.passOn(output);
      Object.assign(own, { bundle: output.bundle });
    }
    // The last are kept, since an error would be among them.
    if (this.items.length > MAX_OUTPUTS)
      this.items.splice(0, 2, { stream: "stderr", text: "Earlier output is left out." });
    if (this.state === "ended" || performance.now() > this.due) this.flush();
  }

  /** Shows all the output. Any that the run's timers add later is shown too, until the take is replaced. */
  end(): void {
    if (this.state !== "running") return;
    this.state = "ended";
    this.flush();
  }

  replace(): void {
    this.state = "replaced";
  }

  private flush(): void {
    this.due = performance.now() + PATIENCE_MS;
    const bundles = this.items.map((item) => ("stream" in item ? textBundle(item.stream, item.text) : item.bundle));
    this.stage.show(bundles, this.state === "ended");
  }
}

function clipped(text: string): string {
  return text.length > MAX_TEXT_LENGTH ? `…${text.slice(-MAX_TEXT_LENGTH / 2)}` : text;
}

function textBundle(stream: StreamName, lines: string): Bundle {
  const text = lines.replace(/\n$/, "");
  return { data: { "text/plain": text, ...(stream === "stderr" && { "application/vnd.jupyter.stderr": text }) } };
}
