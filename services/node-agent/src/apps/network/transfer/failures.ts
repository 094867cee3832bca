/** A host with several addresses fails at each, and the error that holds those failures has no message of its own. */
export function firstFailure(error: unknown): unknown {
  return error instanceof AggregateError ? error.errors[0] : error;
}
