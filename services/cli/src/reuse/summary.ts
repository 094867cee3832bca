import type { Session } from "@freshet/api/session";
import type { FreshetClient } from "@freshet/client/client";
import { describeReuse, isReusing } from "@freshet/client/reuse";
import { shellWords } from "@freshet/input/shell-words";
import { formatSeconds, indent, printable } from "../formatting.ts";

const MOST_EXPLAINED = 20;
const STARTS_A_RUN = new Set(["run", "submit"]);
/** The next run is another session, and what was forced in this one has run. */
const NOT_REPEATED = new Set(["--session", "--session-id", "-s", "--rerun"]);

/** A line for a session that was asked to reuse results. */
export function describeSavings(session: Session): string {
  if (!isReusing(session)) return "";
  const count = session.apps?.reused ?? 0;
  if (count === 0) return "Reused no earlier results.\n";
  const apps = `${count.toLocaleString("en")} ${count === 1 ? "app" : "apps"}`;
  return `Reused the results of ${apps}, which saved ${formatSeconds(session.savedSeconds ?? 0)}.\n`;
}

/** Why the apps ran that were not reused. */
export async function describeReasons(client: FreshetClient, session: Session): Promise<string> {
  if (!isReusing(session)) return "";
  const reasons: string[] = [];
  let more = 0;
  for await (const apps of client.dropPages(session.id, { isApp: true })) {
    for (const reason of apps.flatMap((app) => (!app.attempts.at(-1)?.reusedFrom && describeReuse(app)) || [])) {
      if (reasons.length < MOST_EXPLAINED) reasons.push(`${reason}\n`);
      else more++;
    }
  }
  if (more > 0) reasons.push(`... and ${more} more; name an app to ask about it\n`);
  return printable(describeSavings(session) + (reasons.length > 0 ? indent(reasons.join("")) : ""));
}

/** The command that goes on after an edit: the one that was typed, if that started the session. */
export function commandAfterEdit({ name }: Session, typed: readonly string[], stackFlags: string): string {
  if (!STARTS_A_RUN.has(typed[0])) return `freshet run ${shellWords([name || "FILE"])} --reuse${stackFlags}`;
  const isDropped = (word: string, at: number): boolean =>
    word === "--reuse" || NOT_REPEATED.has(word.split("=")[0]) || NOT_REPEATED.has(typed[at - 1]);
  return `freshet ${shellWords(typed.filter((word, at) => !isDropped(word, at)))} --reuse`;
}
