import type { Content } from "@freshet/api/session";
import type { AttemptRef, DataDrop, SessionData } from "../data/data-plane.ts";

export interface Adoption {
  drop: DataDrop;
  content: Content;
  chunks: AsyncIterable<Uint8Array>;
  attempt: AttemptRef;
}

/** Makes this host the home of another agent's completed memory drop, by writing it as its only producer. */
export async function adoptMemory(
  data: SessionData,
  { content, chunks, attempt, ...rest }: Adoption,
): Promise<Content> {
  const drop = withoutConversion(rest.drop);
  await data.reset(drop.index);
  const output = data.output(drop, { port: "", dropPort: "" }, attempt, false);
  try {
    for await (const chunk of chunks) if (chunk.length > 0) await output.write(chunk);
    await output.commit();
  } catch (error) {
    await output.abort();
    throw error;
  }
  const copy = await data.seal(drop);
  if (copy.checksum !== content.checksum) throw new Error(`${drop.oid} has changed since it completed`);
  return copy;
}

/** The bytes of a Python data drop have been through its class already. */
function withoutConversion(drop: DataDrop): DataDrop {
  const { node } = drop;
  if (node.store.kind === "external" || !node.store.convert) return drop;
  return { ...drop, node: { ...node, store: { kind: node.store.kind } } };
}
