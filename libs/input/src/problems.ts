/** One thing wrong with what a user gave us. */
export interface Problem {
  /** The file as the user named it; empty when the input is not a file. */
  file: string;
  /** Where in it: `line 12`, `node "Imager"`. Empty when the whole file is meant. */
  place: string;
  message: string;
  /** What the user can do about it. */
  remedy: string;
}

const MOST_LISTED = 100;

export function formatProblem({ file, place, message, remedy }: Problem): string {
  const finding = [file, place, message].filter(Boolean).join(": ");
  return remedy ? `${finding}\n  ${remedy}` : finding;
}

export function formatProblems(problems: readonly Problem[]): string {
  // Instances of one node often have the very same problem.
  const distinct = [...new Set(problems.map(formatProblem))];
  const lines = distinct.slice(0, MOST_LISTED);
  if (distinct.length > MOST_LISTED) lines.push(`... and ${distinct.length - MOST_LISTED} more problems`);
  return lines.join("\n");
}

/** Bad input or usage. The CLI exits with 2 and gRPC answers INVALID_ARGUMENT; neither shows a stack. */
export class InputError extends Error {
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    super(formatProblems(problems));
    this.name = "InputError";
    this.problems = problems;
  }
}

/** An InputError with a single problem. */
export function inputError(message: string, remedy: string, where: { file?: string; place?: string } = {}): InputError {
  return new InputError([{ file: where.file ?? "", place: where.place ?? "", message, remedy }]);
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  // A host with several addresses fails at each, and the error that holds those failures has no message of its own.
  if (error instanceof AggregateError && error.message === "") return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** Whether a system call failed with one of these codes, such as ENOENT. */
export function hasErrorCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && "code" in error && codes.includes(String(error.code));
}
