import { type Session, StateCounts } from "@freshet/api/session";
import { formatSeconds, printable } from "../formatting.ts";

const BAR_WIDTH = 24;
const REDRAW_MS = 200;
const CLEAR_LINE = "\r\x1b[K";

export function totalOf(counts: StateCounts = StateCounts.create()): number {
  return counts.waiting + counts.running + counts.completed + counts.error + counts.cancelled + counts.skipped;
}

/** As in "12 completed, 1 failed". What an ended session has as running was cut short. */
export function describeCounts(counts: StateCounts = StateCounts.create(), ended = false): string {
  const { completed, running, waiting, error, skipped, cancelled } = counts;
  const parts = Object.entries({
    completed,
    [ended ? "interrupted" : "running"]: running,
    waiting,
    failed: error,
    skipped,
    cancelled,
  });
  return (
    parts.flatMap(([state, count]) => (count > 0 ? `${count.toLocaleString("en")} ${state}` : [])).join(", ") || "none"
  );
}

export function progressLine({ apps = StateCounts.create(), error }: Session, seconds: number): string {
  const total = totalOf(apps);
  const share = total === 0 ? 0 : 1 - (apps.waiting + apps.running) / total;
  const bar = "█".repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
  return `${bar} ${Math.floor(share * 100)}%  ${formatSeconds(seconds)}  ${error || `apps: ${describeCounts(apps)}`}`;
}

/** One line on a terminal that follows a session. Elsewhere it only says when the session is held up. */
export class Progress {
  private readonly start = performance.now();
  private readonly timer = process.stderr.isTTY ? setInterval(() => this.draw(), REDRAW_MS) : undefined;
  private session?: Session;

  show(session: Session): void {
    const heldUp = session.endedAt === 0 && session.error !== "" && session.error !== this.session?.error;
    if (heldUp && !this.timer) console.error(printable(session.error));
    this.session = session;
  }

  say(text: string): void {
    console.error(this.timer ? `${CLEAR_LINE}${text}` : text);
  }

  close(): void {
    clearInterval(this.timer);
    if (this.timer) process.stderr.write(CLEAR_LINE);
  }

  private draw(): void {
    if (!this.session) return;
    const line = printable(progressLine(this.session, (performance.now() - this.start) / 1000)).replace(/\s/g, " ");
    process.stderr.write(`${CLEAR_LINE}${line.slice(0, (process.stderr.columns || 80) - 1)}`);
  }
}
