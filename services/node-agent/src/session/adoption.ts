import type { NodeAgentServiceClient } from "@freshet/api/node_agent";
import type { Content } from "@freshet/api/session";
import type { AttemptRef, DataDrop, SessionData } from "../data/data-plane.ts";

export interface Adoption {
  session: string;
  drop: DataDrop;
  content: Content;
  source: NodeAgentServiceClient;
  attempt: AttemptRef;
}

/** Makes this host the home of another agent's completed memory drop, by writing it as its only producer. */
export async function adoptMemory(
  data: SessionData,
  { session, drop, content, source, attempt }: Adoption,
): Promise<Content> {
  await data.reset(drop.index);
  const output = data.output(drop, { port: "", dropPort: "" }, attempt, false);
  try {
    for await (const response of source.readDrop({ session, drop: drop.index }, { signal: attempt.signal })) {
      if (response.content.length > 0) await output.write(response.content);
    }
    await output.commit();
  } catch (error) {
    await output.abort();
    throw error;
  }
  const copy = await data.seal(drop);
  if (copy.checksum !== content.checksum) throw new Error(`${drop.oid} has changed since it completed`);
  return copy;
}
