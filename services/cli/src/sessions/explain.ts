import { explain as explainDrop } from "@freshet/client/explain";
import { describeReuse } from "@freshet/client/reuse";
import type { StackFlags } from "../flags.ts";
import { indent, printable } from "../formatting.ts";
import { print } from "../output.ts";
import { describeReasons } from "../reuse/summary.ts";
import { describeOwnFailure } from "../runs/summary.ts";
import { withRecord } from "../stack/with-client.ts";
import { sessionOrNewest } from "./choose.ts";

export function explain(id: string | undefined, drop: string | undefined, flags: StackFlags): Promise<void> {
  return withRecord(flags, async (client) => {
    const chosen = await sessionOrNewest(client, id);
    const session = chosen.id;
    const { summary, causes, more } = await explainDrop(client, session, drop);
    await print(printable(`${summary}\n`));
    for (const cause of causes) {
      await print(
        indent(cause.drop.error ? await describeOwnFailure(client, session, cause.drop) : printable(`${cause.text}\n`)),
      );
    }
    if (more > 0) await print(`  ... and ${more} more\n`);
    if (drop === undefined) return print(await describeReasons(client, chosen));
    const subject = await client.drop(session, drop);
    const apps = subject.isApp ? [subject] : await client.drops(session, { upstreamOf: subject.index, limit: 10 });
    for (const reason of apps.flatMap((app) => describeReuse(app) ?? [])) await print(printable(`${reason}\n`));
  });
}
