/** What the extension may ask of the user's thread, between cells or while the debugger holds it. */
import type { VariablesQuery } from "../../../wire/variables";
import { answerGridRequest } from "../display/grid-requests";
import { toBase64 } from "../display/saved-grid";
import type { Question, Reply, Topic } from "../messages";
import { answerVariablesRequest, type Variables } from "../variables/requests";

type Answerer = (request: object, variables: Variables) => { content: object; buffers?: readonly Uint8Array[] };

const ANSWERERS: Readonly<Record<Topic, Answerer>> = {
  grid: answerGridRequest,
  variables: (request, variables) => ({ content: answerVariablesRequest(request as VariablesQuery, variables) }),
};

export function replyTo({ topic, request }: Question, variables: Variables): Reply {
  const { content, buffers = [] } = ANSWERERS[topic](request, variables);
  return { content, base64: buffers.map(toBase64) };
}
