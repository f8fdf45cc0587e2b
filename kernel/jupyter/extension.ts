import { CHECK_REQUEST, HOVER_REQUEST, type CheckRequest, type HoverRequest } from "../../wire/editor";
import { GRID_REQUEST } from "../../wire/grid";
import { WIRE_VERSION } from "../../wire/version";
import { Cancelled } from "../runtime/supervisor/checker";
import type { Engine } from "../runtime/supervisor/engine";
import type { Fields } from "./codec";
import { textField, type Handlers, type Reply } from "./requests";

/** Serves the JupyterLab extension's requests. They come on the control channel, and publish no status. */
export function extensionHandlers(engine: Engine): Handlers {
  const { checker } = engine;
  return {
    [CHECK_REQUEST]: ({ content }) =>
      answerEditor(content, (document) =>
        checker.callInBackground(`check ${document}`, "check", content as unknown as CheckRequest),
      ),
    [HOVER_REQUEST]: ({ content }) =>
      answerEditor(content, (document) =>
        checker.callInBackground(`hover ${document}`, "hover", content as unknown as HoverRequest),
      ),
    [GRID_REQUEST]: ({ content }) => engine.askGrid(content),
  };
}

async function answerEditor(request: Fields, ask: (document: string) => Promise<object>): Promise<Reply> {
  if (request.version !== WIRE_VERSION) {
    throw new Error("The kernel and the JupyterLab extension are different versions of Gramian. Install both again.");
  }
  try {
    return { content: { status: "ok", ...(await ask(textField(request, "document"))) } };
  } catch (error) {
    if (error instanceof Cancelled) return { content: { status: "superseded", version: WIRE_VERSION } };
    throw error;
  }
}
