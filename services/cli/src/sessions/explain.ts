import { explain as explainDrop } from "@freshet/client/explain";
import type { StackFlags } from "../flags.ts";
import { indent, printable } from "../formatting.ts";
import { print } from "../output.ts";
import { describeOwnFailure } from "../runs/summary.ts";
import { withRecord } from "../stack/with-client.ts";
import { sessionOrNewest } from "./choose.ts";

export function explain(id: string | undefined, drop: string | undefined, flags: StackFlags): Promise<void> {
  return withRecord(flags, async (client) => {
    const session = (await sessionOrNewest(client, id)).id;
    const { summary, causes, more } = await explainDrop(client, session, drop);
    await print(printable(`${summary}\n`));
    for (const cause of causes) {
      await print(
        indent(cause.drop.error ? await describeOwnFailure(client, session, cause.drop) : printable(`${cause.text}\n`)),
      );
    }
    if (more > 0) await print(`  ... and ${more} more\n`);
  });
}
