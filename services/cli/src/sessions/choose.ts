import type { Session } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { inputError } from "@freshet/input/problems";

export async function sessionOrNewest(client: FreshetClient, id: string | undefined): Promise<Session> {
  const session = id === undefined ? (await client.sessions(1)).at(0) : await client.session(id);
  if (!session) throw inputError("there are no sessions here", "Start one with `freshet run FILE`.");
  return session;
}
