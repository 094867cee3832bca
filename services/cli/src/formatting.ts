import type { Session } from "@freshet/api/session";

/** Text from a graph or a log, with nothing left in it that a terminal would act on. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, "\uFFFD");
}

export function formatTable(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map((cell) => printable(cell).replace(/\s+/g, " ")));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const line = (row: string[]): string => row.map((cell, column) => cell.padEnd(widths[column])).join("  ");
  return cells.map((row) => `${line(row).trimEnd()}\n`).join("");
}

export function formatSeconds(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60
    ? `${minutes} min ${Math.floor(seconds % 60)} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

export function indent(text: string, prefix = "  "): string {
  return text.replace(/^(?=.|\n)/gm, prefix);
}

export function formatTime(milliseconds: number): string {
  return milliseconds === 0 ? "" : new Date(milliseconds).toLocaleString("sv-SE");
}

/** How long a session has run, or ran. */
export function secondsOf({ deployedAt, endedAt }: Session): number {
  return deployedAt === 0 ? 0 : Math.max(0, (endedAt || Date.now()) - deployedAt) / 1000;
}
