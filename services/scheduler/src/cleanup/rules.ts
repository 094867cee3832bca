import { PathRole, type SurveyFoldersResponse, type UserPath } from "@freshet/api/provenance";

function describeUse({ path, role, session }: UserPath): string {
  if (role === PathRole.REPLICA) return `${path} is a registered replica`;
  return `${path} ${role === PathRole.INPUT ? "is an input" : "holds output"} of session ${session}`;
}

function isOwnInput(used: UserPath, session: string): boolean {
  return used.session === session && used.role === PathRole.INPUT;
}

/** What in a session's folders is not the session's to give up. No way of deleting it gets past this. */
export function reasonOfOthers(folders: readonly SurveyFoldersResponse[]): string | undefined {
  for (const { session, used, foreign } of folders) {
    const use = used.find((each) => !isOwnInput(each, session));
    if (use) return describeUse(use);
    if (foreign) return `${foreign} was not made by the session`;
  }
  return undefined;
}

/** An input in the session's own folder goes when the user deletes that very session, but never in a clean-up. */
export function reasonOfOwnInputs(folders: readonly SurveyFoldersResponse[]): string | undefined {
  const input = folders.flatMap(({ session, used }) => used.filter((each) => isOwnInput(each, session)))[0];
  return input && describeUse(input);
}

export function reasonOfResults(
  folders: readonly SurveyFoldersResponse[],
  persistentDrops: number,
): string | undefined {
  const remedy = "--include-results frees it all the same";
  if (persistentDrops > 0)
    return `it holds ${persistentDrops} ${persistentDrops === 1 ? "drop" : "drops"} marked persist; ${remedy}`;
  const changed = folders.find((folder) => folder.changed)?.changed;
  return changed === undefined ? undefined : `${changed} was written after the session's end; ${remedy}`;
}

/**
 * A session that reads from another's folder, or delivers into it, is the only record that those files matter. Were it
 * freed, the next clean-up would take them. Gives the reason for each such session.
 */
export function protectingSessions(folders: readonly SurveyFoldersResponse[]): Map<string, string> {
  const reasons = folders.flatMap(({ session: owner, used }) =>
    used.map(({ session, path }) => [session, `it protects ${path}, in the folder of session ${owner}`] as const),
  );
  return new Map(reasons);
}
