import {
  CALL_REQUEST,
  CHECK_REQUEST,
  HOVER_REQUEST,
  type HoverReply,
  MEMBERS_REQUEST,
  PING_REQUEST,
} from "../../wire/editor";
import { GRID_REQUEST } from "../../wire/grid";
import { VARIABLES_REQUEST } from "../../wire/variables";
import { WIRE_VERSION } from "../../wire/version";
import { Cancelled } from "../runtime/supervisor/checker";
import type { Engine } from "../runtime/supervisor/engine";
import type { Fields } from "./codec";
import { withValue } from "./help";
import { type Handler, type Handlers, textField } from "./requests";

/** Serves the JupyterLab extension's requests. They come on the control channel, and publish no status. */
export function extensionHandlers(engine: Engine): Handlers {
  const ask = (method: "check" | "hover" | "members" | "call", request: Fields): Promise<object> =>
    engine.checker.callInBackground(`${method} ${textField(request, "document")}`, method, request as never);
  return {
    [PING_REQUEST]: () => ({ content: { status: "ok", version: WIRE_VERSION } }),
    [CHECK_REQUEST]: forEditor((request) => ask("check", request)),
    [MEMBERS_REQUEST]: forEditor((request) => ask("members", request)),
    [CALL_REQUEST]: forEditor((request) => ask("call", request)),
    [HOVER_REQUEST]: forEditor(async (request) => {
      const reply = (await ask("hover", request)) as HoverReply;
      return { ...reply, hover: await withValue(reply.hover, engine) };
    }),
    [GRID_REQUEST]: ({ content }) => engine.ask("grid", content),
    [VARIABLES_REQUEST]: ({ content }) => engine.ask("variables", ofThisVersion(content)),
  };
}

function ofThisVersion(request: Fields): Fields {
  if (request.version === WIRE_VERSION) return request;
  throw new Error("The kernel and the JupyterLab extension are different versions of Gramian. Install both again.");
}

function forEditor(answer: (request: Fields) => Promise<object>): Handler {
  return async ({ content }) => {
    try {
      return { content: { status: "ok", ...(await answer(ofThisVersion(content))) } };
    } catch (error) {
      if (error instanceof Cancelled) return { content: { status: "superseded", version: WIRE_VERSION } };
      throw error;
    }
  };
}
