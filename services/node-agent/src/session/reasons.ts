import { hasErrorCode, messageOf } from "@freshet/input/problems";

const LONGEST_TEXT = 8_192;

/** A failure as the record keeps it: never empty, and never huge. */
export function plainReason(error: unknown): string {
  const message = messageOf(error) || "it failed without giving a reason";
  return shorten(hasErrorCode(error, "ENOSPC", "EDQUOT") ? `the disk is full (${message})` : message);
}

export function shorten(text: string): string {
  const half = LONGEST_TEXT / 2;
  return text.length > LONGEST_TEXT ? `${text.slice(0, half)}\n[...]\n${text.slice(-half)}` : text;
}
