import type { DropRecord } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { dropLabel } from "@freshet/graph/graph";
import { inputError } from "@freshet/input/problems";
import { shellWord } from "@freshet/input/shell-words";
import type { StackFlags } from "../flags.ts";
import { printable } from "../formatting.ts";
import { print } from "../output.ts";
import { withRecord } from "../stack/with-client.ts";
import { sessionOrNewest } from "./choose.ts";

interface LogFlags extends StackFlags {
  attempt?: number;
  stdout?: boolean;
  stderr?: boolean;
}

export function showLogs(id: string | undefined, name: string | undefined, flags: LogFlags): Promise<void> {
  return withRecord(flags, async (client) => {
    const session = (await sessionOrNewest(client, id)).id;
    const apps = await client.drops(session, { isApp: true, names: name === undefined ? [] : [name] });
    if (name !== undefined && apps.length === 0) {
      throw inputError(
        `session ${session} has no app "${name}"`,
        `\`freshet status ${session} --drops\` lists its drops.`,
      );
    }
    let printed = false;
    for (const app of apps) printed = (await printLogsOf(client, session, app, flags, apps.length === 1)) || printed;
    const origin = apps.length === 1 ? apps[0].attempts.at(-1)?.reusedFrom : undefined;
    if (origin) {
      const command = `freshet logs ${shellWord(origin.session)} ${shellWord(origin.oid)}`;
      console.error(`Its result was reused. To see what was printed when that was made: ${command}`);
    } else if (!printed)
      console.error(apps.some(({ attempts }) => attempts.length > 0) ? "Nothing was printed." : "Nothing has run yet.");
  });
}

/** One stream of one attempt comes as it is; anything more has headings. Gives whether there was anything. */
async function printLogsOf(
  client: FreshetClient,
  session: string,
  app: DropRecord,
  flags: LogFlags,
  alone: boolean,
): Promise<boolean> {
  const streams = flags.stdout === flags.stderr ? [false, true] : [flags.stderr === true];
  const attempts = app.attempts.filter(({ number }) => number === (flags.attempt ?? number));
  const bare = alone && streams.length === 1 && attempts.length === 1;
  let printed = false;
  for (const { number: attempt } of attempts) {
    for (const stderr of streams) {
      let last: Uint8Array | undefined;
      for await (const chunk of client.log(session, app, { attempt, stderr })) {
        if (!last && !bare)
          await print(printable(`==> ${dropLabel(app)}, attempt ${attempt}, ${stderr ? "stderr" : "stdout"} <==\n`));
        await print(chunk);
        last = chunk;
      }
      if (last && !bare && last.at(-1) !== 0x0a) await print("\n");
      printed ||= last !== undefined;
    }
  }
  return printed;
}
