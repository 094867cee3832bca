import { sessionStateName } from "@freshet/graph/states";
import type { StackFlags } from "../flags.ts";
import { print } from "../output.ts";
import { withRecord } from "../stack/with-client.ts";

export function cat(session: string, name: string, flags: StackFlags): Promise<void> {
  return withRecord(flags, async (client) => {
    const drop = await client.drop(session, name);
    for await (const chunk of client.read(session, drop)) await print(chunk);
  });
}

export function cancel(session: string, flags: StackFlags): Promise<void> {
  return withRecord(flags, async (client) => {
    const { state } = await client.cancel(session);
    await print(`Session ${session} is ${sessionStateName(state)}.\n`);
  });
}
