import { writeReport } from "@freshet/gateway/report";
import type { StackFlags } from "../flags.ts";
import { writeOutput } from "../graphs/piping.ts";
import { print } from "../output.ts";
import { withRecord } from "../stack/with-client.ts";

export async function report(
  session: string,
  flags: StackFlags & { output?: string; previews: boolean },
): Promise<void> {
  const { output = `${session}.html` } = flags;
  await writeOutput([await withRecord(flags, (client) => writeReport(client, session, flags))], output);
  if (output !== "-") await print(`${output}\n`);
}
