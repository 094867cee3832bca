import { type IncomingHttpHeaders, STATUS_CODES } from "node:http";
import { Setback } from "../setback.ts";

/** These say that the request was not carried out. */
const BUSY = [429, 503];
/** These leave that open. */
const FAULTY = [408, 500, 502, 504];

export interface AnswerHead {
  status: number;
  headers: IncomingHttpHeaders;
}

export function statusText(status: number): string {
  return `${status} ${STATUS_CODES[status] ?? ""}`.trim();
}

/** The error for an answer that was not the wanted one: a setback, where the request may be sent again. */
export function refusal({ status, headers }: AnswerHead, message: string, repeatable: boolean): Error {
  if (BUSY.includes(status)) return new Setback("busy", message, retryAfterMs(headers));
  if (repeatable && FAULTY.includes(status)) return new Setback("faulty", message, retryAfterMs(headers));
  return new Error(message);
}

/** Retry-After is a number of seconds, or a date by the server's own clock. */
function retryAfterMs({ "retry-after": after = "", date = "" }: IncomingHttpHeaders): number {
  if (/^\d+(\.\d+)?$/.test(after)) return Number(after) * 1000;
  return Math.max(0, Date.parse(after) - (Date.parse(date) || Date.now())) || 0;
}
