// These two answers are single messages, and may be too large for one. A caller that gives a token, even an empty one,
// gets pages. Any other gets the whole, since it may not know that it would have to ask for the rest.

import type { Session } from "@freshet/api/session";
import type { GetOutlineResponse, ListSessionsResponse } from "@freshet/api/work_catalog";
import { firstThatFit } from "@freshet/graph/message-size";
import { ServerError, Status } from "@freshet/rpc/errors";

type Position = Pick<Session, "createdAt" | "id">;

function newestFirst(a: Position, b: Position): number {
  return b.createdAt - a.createdAt || (a.id < b.id ? -1 : Number(a.id > b.id));
}

/** The token names the last session that was sent, so none is missed if others are deleted between two calls. */
export function pageOfSessions(sessions: Session[], token?: string): ListSessionsResponse {
  if (token === undefined) return { sessions };
  const [createdAt, id] = token.split(" ");
  const last = token === "" ? undefined : { createdAt: numberIn(createdAt), id };
  const rest = sessions.filter((session) => !last || newestFirst(last, session) < 0).sort(newestFirst);
  const page = firstThatFit(rest);
  const end = page.length < rest.length ? page.at(-1) : undefined;
  return { sessions: page, nextPageToken: end && `${end.createdAt} ${end.id}` };
}

/** The nodes come first, and then the links. */
export function pageOfOutline({ nodes, links }: GetOutlineResponse, token?: string): GetOutlineResponse {
  if (token === undefined) return { nodes, links };
  const start = numberIn(token);
  const all = [...nodes, ...links];
  const end = start + firstThatFit(all.slice(start)).length;
  return {
    nodes: nodes.slice(start, end),
    links: links.slice(Math.max(0, start - nodes.length), Math.max(0, end - nodes.length)),
    nextPageToken: end < all.length ? String(end) : undefined,
  };
}

function numberIn(token: string): number {
  if (Number(token) >= 0) return Number(token);
  throw new ServerError(Status.INVALID_ARGUMENT, "page_token is not the next_page_token of an earlier answer");
}
