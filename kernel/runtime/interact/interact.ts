import { randomUUID } from "node:crypto";
import { inspect } from "node:util";
import { cellContexts, type CellContext, whenInterrupted } from "../cell-context";
import { type Failure, INTERRUPTED, MAX_LIVE_PANELS, type Move, plainFailure, type Position } from "../messages";
import { publish } from "../output";
import { bundleOf } from "../rich-value";
import { isDisplayHandle } from "../showing";
import { type Control, FormControl } from "./controls";
import { Stage, type Take } from "./stage";

let describeError = (thrown: unknown): Failure => plainFailure("Error", String(thrown));

/** Sets how a callback's error is worded. The runner calls it once. */
export function setErrorDescriber(describe: (thrown: unknown) => Failure): void {
  describeError = describe;
}

/** One call of `interact`: its controls, its callback, and the place of its output. */
class Panel {
  private readonly stage = new Stage((output) => outsideCapture(() => publish(output)));
  private take?: Take;

  constructor(
    private readonly controls: readonly [name: string, control: FormControl<unknown>][],
    private readonly callback: (values: never) => unknown,
  ) {}

  /** Runs the callback, at once and to its end unless it is asynchronous. Never rejects. */
  run(positions: readonly Position[]): Promise<void> {
    this.take?.replace();
    const take = (this.take = this.stage.newTake());
    const values = Object.fromEntries(this.controls.map(([name, { valueAt }], k) => [name, valueAt(positions[k])]));
    const fail = ({ traceback }: Failure): void =>
      take.add({ kind: "stream", name: "stderr", text: traceback.join("\n") });
    const finished = whenInterrupted(() => {
      fail(plainFailure(INTERRUPTED.ename, "The callback was interrupted."));
      take.end();
    });
    // It inherits from the cell's context, so that it sees an interrupt of the cell.
    const context = Object.create(cellContexts.getStore() ?? null) as CellContext;
    context.capture = (output): void => take.add(output);
    return cellContexts.run(context, async () => {
      try {
        const returned = this.callback(values as never);
        const value: unknown = returned instanceof Promise ? await returned : returned;
        if (value !== undefined && !isDisplayHandle(value)) {
          const bundle = bundleOf(value);
          take.add({ kind: "display", bundle: bundle instanceof Promise ? await bundle : bundle });
        }
      } catch (thrown) {
        fail(describeError(thrown));
      }
      finished();
      take.end();
    });
  }
}

function outsideCapture(act: () => void): void {
  const context = cellContexts.getStore();
  if (context?.capture) cellContexts.run(Object.getPrototypeOf(context) as CellContext, () => outsideCapture(act));
  else act();
}

/** The oldest first. */
const panels = new Map<string, Panel>();

/**
 * Shows controls, and runs `callback` with their values whenever one moves. What the callback draws, prints or returns
 * replaces what it showed before, and so does an error. The controls are `slider`, `checkbox` and `dropdown`.
 *
 * @example interact({ k: slider(1, 10) }, ({ k }) => plot(sin(k * linspace(0, 6, 200))))
 */
export function interact<Controls extends Readonly<Record<string, Control<unknown>>>>(
  controls: Controls,
  callback: (values: { [Name in keyof Controls]: Controls[Name]["value"] }) => unknown,
): void {
  const entries = checkedControls(controls);
  if (typeof callback !== "function") {
    throw new TypeError(`interact needs a function to run after its controls, not ${inspect(callback, { depth: 0 })}.`);
  }
  const context = cellContexts.getStore();
  if (context?.capture) throw new Error("interact cannot be used inside another. Give all the controls to one.");

  const [id, panel] = [randomUUID(), new Panel(entries, callback)];
  panels.set(id, panel);
  if (panels.size > MAX_LIVE_PANELS) panels.delete(panels.keys().next().value!);
  const forms = entries.map(([name, { form, label }]) => ({ ...form, label: label ?? name }));
  publish({ kind: "controls", panel: id, controls: forms });
  const ran = panel.run(forms.map(({ position }) => position));
  context?.unfinishedDisplays?.push(ran);
}

function checkedControls(controls: unknown): [string, FormControl<unknown>][] {
  const isRecord = typeof controls === "object" && controls !== null && !(controls instanceof FormControl);
  const entries: [string, unknown][] = isRecord && !Array.isArray(controls) ? Object.entries(controls) : [];
  if (entries.length === 0) throw new TypeError("interact needs its controls by name, as in { k: slider(1, 50) }.");
  return entries.map(([name, control]) => {
    if (control instanceof FormControl) return [name, control];
    const found = inspect(control, { depth: 0 });
    throw new TypeError(`interact needs a slider, checkbox or dropdown for ${name}, not ${found}.`);
  });
}

/** Runs the callback of the panel whose controls have moved. */
export async function applyMove({ panel, positions }: Move): Promise<void> {
  await panels.get(panel)?.run(positions);
}
