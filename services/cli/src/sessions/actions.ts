import { sessionStateName } from "@freshet/graph/states";
import { inputError } from "@freshet/input/problems";
import { detailsOf } from "@freshet/rpc/errors";
import type { StackFlags } from "../flags.ts";
import { print } from "../output.ts";
import { withRecord } from "../stack/with-client.ts";

export function cat(session: string, name: string, flags: StackFlags): Promise<void> {
  return withRecord(flags, async (client) => {
    const drop = await client.drop(session, name);
    try {
      for await (const chunk of client.read(session, drop)) await print(chunk);
    } catch (error) {
      if (!detailsOf(error).includes(`"${drop.dropclass}" is unknown`)) throw error;
      throw inputError(
        `"${drop.name}" is kept by ${drop.dropclass}, which is not built in`,
        "Name its module with --plugin: here, or if a stack is running, where its agents are started.",
      );
    }
  });
}

export function cancel(session: string, flags: StackFlags): Promise<void> {
  return withRecord(flags, async (client) => {
    const { state } = await client.cancel(session);
    await print(`Session ${session} is ${sessionStateName(state)}.\n`);
  });
}
