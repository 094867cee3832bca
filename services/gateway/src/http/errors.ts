import { InputError, messageOf } from "@freshet/input/problems";
import { Status, toServerError } from "@freshet/rpc/errors";
import { z } from "zod";

export class HttpError extends Error {
  readonly statusCode: number;

  constructor(statusCode: number, message: string) {
    super(message);
    this.statusCode = statusCode;
  }
}

export const ErrorBody = z.object({
  type: z.string().describe("The class in `dlg.exceptions` that DALiuGE's clients raise"),
  args: z.array(z.string()).describe("Its arguments"),
  detail: z.string().describe("What went wrong, and what to do"),
  problems: z
    .array(z.object({ file: z.string(), place: z.string(), message: z.string(), remedy: z.string() }))
    .optional(),
});

export interface Failure {
  status: number;
  body: z.infer<typeof ErrorBody>;
}

const MOST_PROBLEMS = 100;

/** The answer to anything thrown. `session` is the one that the request was about. */
export function failureOf(error: unknown, session = ""): Failure {
  if (error instanceof Error && "statusCode" in error && typeof error.statusCode === "number") {
    const tooLarge = error.statusCode === 413;
    const detail = tooLarge ? "the body is too large. Raise --max-body, or use `freshet submit`." : messageOf(error);
    return { status: error.statusCode, body: { type: "DaliugeException", args: [detail], detail } };
  }
  const { code, details: detail } = toServerError(error);
  const problems = error instanceof InputError ? error.problems.slice(0, MOST_PROBLEMS) : undefined;
  const answer = (status: number, type: string, args = [detail]): Failure => ({
    status,
    body: { type, args, detail, problems },
  });
  switch (code) {
    case Status.INVALID_ARGUMENT:
      return answer(400, "InvalidGraphException");
    case Status.FAILED_PRECONDITION:
      return answer(400, "InvalidSessionState", [session, detail]);
    case Status.NOT_FOUND:
      return /\bno session\b/.test(detail)
        ? answer(404, "NoSessionException", [session])
        : answer(404, "NoDropException");
    case Status.ALREADY_EXISTS:
      return answer(409, "SessionAlreadyExistsException", [session]);
    case Status.RESOURCE_EXHAUSTED:
    case Status.UNAVAILABLE:
    case Status.DEADLINE_EXCEEDED:
    case Status.CANCELLED:
      return answer(503, "DaliugeException");
    default:
      return answer(500, "DaliugeException");
  }
}
