import { isDiskFull } from "@freshet/input/files";
import { InputError } from "@freshet/input/problems";
import { detailsOf, hasStatus, Status } from "@freshet/rpc/errors";

const USERS_TO_MEND = [
  Status.INVALID_ARGUMENT,
  Status.NOT_FOUND,
  Status.ALREADY_EXISTS,
  Status.FAILED_PRECONDITION,
  Status.RESOURCE_EXHAUSTED,
  Status.UNAUTHENTICATED,
];

/** Prints why a command failed, and gives its exit code. */
export function reportFailure(error: unknown): number {
  const details = detailsOf(error);
  console.error(
    `freshet: ${isDiskFull(error) ? `the disk is full (${details})\n  Free some space, and try again.` : details}`,
  );
  if (process.env.FRESHET_DEBUG) console.error(error);
  return error instanceof InputError || hasStatus(error, ...USERS_TO_MEND) ? 2 : 1;
}
