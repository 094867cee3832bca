import { type ReadCopyResponse, SecondCopyServiceDefinition } from "@freshet/api/second_copy";
import type { Agent, DropRecord } from "@freshet/api/session";
import type { Transport } from "./transport.ts";

/** The bytes of a drop's second copy, if a running agent holds a sound one. */
export async function secondCopyOf(
  session: string,
  { index, content }: DropRecord,
  agents: readonly Agent[],
  transport: Transport,
): Promise<AsyncIterable<ReadCopyResponse> | undefined> {
  const copied = { drop: index, content };
  const holders = agents
    .filter(({ alive }) => alive)
    .map(({ address }) => transport.dial(SecondCopyServiceDefinition, address));
  // An agent that fails to answer, as the lost home will, offers no copy. The caller then reports why the home failed.
  const answers = await Promise.allSettled(holders.map((holder) => holder.findCopies({ session, wanted: [copied] })));
  const at = answers.findIndex((answer) => answer.status === "fulfilled" && answer.value.found.length > 0);
  return holders[at]?.readCopy({ session, copied });
}
