import type { Engine } from "../runtime/supervisor/engine";
import { cursorOfOffset, offsetOfCursor } from "./cursor";
import { helpData, withValue } from "./help";
import { textField, type Handlers } from "./requests";

/** Serves the shell requests that ask about code without running it. */
export function introspectionHandlers(engine: Engine): Handlers {
  const { checker } = engine;
  return {
    async complete_request({ content }) {
      const code = textField(content, "code");
      const found = await checker.call("complete", code, offsetOfCursor(code, content.cursor_pos));
      const [start, end] = [cursorOfOffset(code, found.start), cursorOfOffset(code, found.end)];
      return {
        content: {
          status: "ok",
          matches: found.matches.map((match) => match.text),
          cursor_start: start,
          cursor_end: end,
          metadata: { _jupyter_types_experimental: found.matches.map((match) => ({ ...match, start, end })) },
        },
      };
    },

    async inspect_request({ content }) {
      const code = textField(content, "code");
      const found = await checker.call("inspect", code, offsetOfCursor(code, content.cursor_pos));
      const hover = await withValue(found, engine);
      const data = hover ? helpData(hover) : {};
      return { content: { status: "ok", found: hover !== undefined, data, metadata: {} } };
    },

    async is_complete_request({ content }) {
      return { content: await checker.call("isComplete", textField(content, "code")) };
    },
  };
}
