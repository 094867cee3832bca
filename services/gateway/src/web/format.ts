import { formatBytes } from "@freshet/input/sizes";
import { type Counts, STATES } from "../views/model.ts";

export function total(counts: Counts): number {
  return STATES.reduce((sum, state) => sum + counts[state], 0);
}

export function number(value: number): string {
  return value.toLocaleString("en-US");
}

export function compact(value: number): string {
  return value.toLocaleString("en-US", { notation: value < 10_000 ? "standard" : "compact" });
}

export function plural(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function duration(seconds: number): string {
  if (seconds < 0.9995) return `${Math.round(Math.max(0, seconds) * 1000)} ms`;
  if (seconds < 60) return `${Number(seconds.toFixed(1))} s`;
  const minutes = Math.floor(seconds / 60);
  if (minutes < 60) return `${minutes} min ${Math.floor(seconds % 60)} s`;
  const hours = Math.floor(minutes / 60);
  return hours < 48 ? `${hours} h ${minutes % 60} min` : `${Math.floor(hours / 24)} d ${hours % 24} h`;
}

/** How long something ran, or has run so far. */
export function elapsed({ startedAt, endedAt }: { startedAt: number; endedAt: number }, now = Date.now()): string {
  return startedAt === 0 ? "" : duration(((endedAt || now) - startedAt) / 1000);
}

/** Empty for a size that is not known. */
export function size(bytes: number | undefined): string {
  return bytes === undefined ? "" : formatBytes(bytes).replace(".0 ", " ");
}

export function moment(time: number): string {
  return time === 0 ? "" : new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
}

export function percent(share: number): string {
  return `${100 * share}%`;
}

/** A log without the escape sequences that colour a terminal. */
export function plain(text: string): string {
  return text.replace(/\p{Cc}\[[\d;]*[A-Za-z]/gu, "");
}
