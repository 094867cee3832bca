import { hasErrorCode } from "@freshet/input/problems";

/**
 * - `busy`: the server said that it has no room now.
 * - `dropped`: the connection was refused or broke, which is how some servers say the same.
 * - `faulty`: the server reported a fault of its own.
 */
export type SetbackKind = "busy" | "dropped" | "faulty";

/** A failure that may pass. Throw it only where doing the whole attempt again can do no harm. */
export class Setback extends Error {
  readonly kind: SetbackKind;
  /** How long the server asked to be left alone. */
  readonly retryAfterMs: number;

  constructor(kind: SetbackKind, message: string, retryAfterMs = 0) {
    super(message);
    this.kind = kind;
    this.retryAfterMs = retryAfterMs;
  }
}

/** An error in new words, which is still a setback if `error` was one. */
export function reworded(error: unknown, message: string): Error {
  return error instanceof Setback
    ? new Setback(error.kind, message, error.retryAfterMs)
    : new Error(message, { cause: error });
}

/** Whether the network failed in a way that may pass. An unknown name or a bad certificate will not. */
export function isNetworkFault(error: unknown): boolean {
  const codes = ["ECONNREFUSED", "ECONNRESET", "EPIPE", "ETIMEDOUT", "EHOSTUNREACH", "ENETUNREACH", "EAI_AGAIN"];
  return hasErrorCode(error, ...codes);
}
