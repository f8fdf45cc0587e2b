/** The kernel's side of the Jupyter widgets protocol, version 2.1, for the controls of `interact`. */
import { randomUUID } from "node:crypto";
import { CONTROLS_MIME_TYPE, WIDGET_MIME_TYPE } from "../../wire/controls";
import { MAX_LIVE_PANELS, type Output, type Position, type ShownControl, strayText } from "../runtime/messages";
import type { Audience, Engine } from "../runtime/supervisor/engine";
import type { Fields, Header, Incoming, Outgoing } from "./codec";
import type { Publisher } from "./publisher";
import type { Handlers } from "./requests";
import * as models from "./widget-models";

const WIDGET_TARGET = "jupyter.widget";
/** A front end opens this to ask for all states at once, as after a reload. */
const STATES_TARGET = "jupyter.widget.control";

interface Panel {
  readonly id: string;
  /** The request of the cell that shows it. */
  readonly parent: Header;
  readonly positions: Position[];
  readonly comms: string[];
  /** The latest move to have arrived. Earlier ones are still waiting in line, and need not run. */
  latestMove?: Incoming;
}

interface Widget {
  state: Fields;
  readonly control?: { readonly panel: Panel; readonly index: number; readonly form: ShownControl };
}

export class Widgets {
  readonly handlers: Handlers = {
    comm_info_request: ({ content }) => ({ content: { status: "ok", comms: this.listed(content.target_name) } }),
    comm_open: (request) => void this.accept(request),
    comm_msg: (request) => this.receive(request),
    comm_close: ({ content }) => {
      this.widgets.delete(String(content.comm_id));
      return void this.stateComms.delete(String(content.comm_id));
    },
  };
  private readonly widgets = new Map<string, Widget>();
  private readonly stateComms = new Set<string>();
  private readonly panels: Panel[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly publisher: Publisher,
    private readonly send: (message: Outgoing) => void,
  ) {}

  /** Opens a comm for each model, and shows them under the cell that `parent` ran. */
  show(parent: Header, { panel: id, controls }: Output & { kind: "controls" }): void {
    const panel: Panel = { id, parent, positions: controls.map(({ position }) => position), comms: [] };
    const open = (widget: Widget): string => {
      const comm_id = randomUUID();
      this.widgets.set(comm_id, widget);
      panel.comms.push(comm_id);
      const content = { comm_id, target_name: WIDGET_TARGET, data: { state: widget.state, buffer_paths: [] } };
      this.send({ type: "comm_open", parent, content, metadata: { version: "2.1.0" } });
      return comm_id;
    };
    const [layout, style] = [open({ state: models.LAYOUT_STATE }), open({ state: models.styleState(controls) })];
    const children = controls.map((form, index) =>
      open({ state: models.controlState(form, layout, style), control: { panel, index, form } }),
    );
    const box = open({ state: models.boxState(children, open({ state: models.BOX_LAYOUT_STATE })) });
    const data = {
      "text/plain": controls.map(models.describeControl).join("\n"),
      [CONTROLS_MIME_TYPE]: { version: 1 },
      [WIDGET_MIME_TYPE]: { version_major: 2, version_minor: 0, model_id: box },
    };
    this.send({ type: "display_data", parent, content: { data, metadata: {}, transient: {} } });

    if (this.panels.push(panel) <= MAX_LIVE_PANELS) return;
    for (const comm_id of this.panels.shift()!.comms) {
      if (this.widgets.delete(comm_id)) this.send({ type: "comm_close", parent, content: { comm_id, data: {} } });
    }
  }

  /** Notes a shell message as it arrives, before its turn. */
  notice(request: Incoming): void {
    const move = request.header.msg_type === "comm_msg" ? this.moveIn(request) : undefined;
    if (move) move.panel.latestMove = request;
  }

  private listed(target: unknown): object {
    const ids = (target ?? WIDGET_TARGET) === WIDGET_TARGET ? [...this.widgets.keys()] : [];
    return Object.fromEntries(ids.map((id) => [id, { target_name: WIDGET_TARGET }]));
  }

  private accept({ header, content: { comm_id, target_name } }: Incoming): void {
    if (target_name === STATES_TARGET) this.stateComms.add(String(comm_id));
    else this.send({ type: "comm_close", parent: header, content: { comm_id, data: {} } });
  }

  private moveIn({ content }: Incoming): (Widget["control"] & { key: string; position: Position }) | undefined {
    const control = this.widgets.get(String(content.comm_id))?.control;
    const { method, state } = Object(content.data) as Fields;
    if (!control || method !== "update") return undefined;
    const key = models.positionKey(control.form);
    const position = (Object(state) as Fields)[key];
    return models.isPositionOf(control.form, position) ? { ...control, key, position } : undefined;
  }

  private async receive(request: Incoming): Promise<undefined> {
    const { header: parent, content } = request;
    const comm_id = String(content.comm_id);
    const answer = (data: object): void =>
      this.send({ type: "comm_msg", parent, content: { comm_id, data: { ...data, buffer_paths: [] } } });
    const { method } = Object(content.data) as Fields;
    const widget = this.widgets.get(comm_id);
    if (method === "request_states" && this.stateComms.has(comm_id)) {
      answer({ method: "update_states", states: this.states() });
    }
    if (method === "request_state" && widget) answer({ method: "update", state: widget.state });

    const move = this.moveIn(request);
    if (!move || !widget) return;
    const { panel, index, key, position } = move;
    widget.state = { ...widget.state, [key]: position };
    panel.positions[index] = position;
    answer({ method: "echo_update", state: { [key]: position } });
    if (panel.latestMove !== request) return;
    await this.engine.move({ panel: panel.id, positions: panel.positions }, this.audienceOf(parent, panel));
    await this.publisher.drain();
  }

  private states(): object {
    const described = [...this.widgets].map(([id, { state }]) => [
      id,
      {
        model_name: state._model_name,
        model_module: state._model_module,
        model_module_version: state._model_module_version,
        state,
      },
    ]);
    return Object.fromEntries(described) as object;
  }

  /** An update finds its output by id. Anything new has to go under the cell's own request to be shown. */
  private audienceOf(move: Header, panel: Panel): Audience {
    const show = (output: Output): void =>
      this.publisher.add(output.kind === "display" && output.update ? move : panel.parent, output);
    return {
      show,
      showStray: (failure) => show({ kind: "stream", name: "stderr", text: strayText(failure) }),
      ask: () => Promise.reject(new Error("prompt() works only while a cell is running.")),
    };
  }
}
