import { type Agent, type Session, StateCounts } from "@freshet/api/session";
import type { EstimateTimeLeftResponse, OutlineNode } from "@freshet/api/work_catalog";
import { formatBytes } from "@freshet/input/sizes";
import { formatSeconds, printable } from "../formatting.ts";

const BAR_WIDTH = 24;
const REDRAW_MS = 200;
const ASK_AGENTS_MS = 1_000;
/** An estimate is followed by a rest this many times as long, since it takes a while for a large graph. */
const REST_PER_ESTIMATE = 10;
const LONGEST_REST_MS = 5_000;
const CLEAR_LINE = "\r\x1b[K";

export function totalOf(counts: StateCounts = StateCounts.create()): number {
  return counts.waiting + counts.running + counts.completed + counts.error + counts.cancelled + counts.skipped;
}

/** As in "12 completed, 1 failed, 14 not run". What an ended session has as running was cut short. */
export function describeCounts(
  { counts = StateCounts.create(), notRun = 0, isApp }: Partial<OutlineNode>,
  ended: boolean,
): string {
  const { completed, running, waiting, error, skipped, cancelled } = counts;
  const parts = Object.entries({
    completed,
    [ended ? "interrupted" : "running"]: running,
    waiting,
    failed: error - notRun,
    [isApp ? "not run" : "not made"]: notRun,
    skipped,
    cancelled,
  });
  return (
    parts.flatMap(([state, count]) => (count > 0 ? `${count.toLocaleString("en")} ${state}` : [])).join(", ") || "none"
  );
}

export function describeApps({ apps, appsNotRun, endedAt }: Session): string {
  return describeCounts({ counts: apps, notRun: appsNotRun, isApp: true }, endedAt > 0);
}

/** As in "summing files: 1.2 GiB of 40 GiB", or empty. */
export function describeSumming(agents: readonly Agent[], session: string): string {
  const activities = agents
    .flatMap(({ alive, activities }) => (alive ? activities : []))
    .filter((each) => each.session === session);
  const total = activities.reduce((sum, { bytesToSum }) => sum + bytesToSum, 0);
  const done = activities.reduce((sum, { bytesSummed }) => sum + bytesSummed, 0);
  return total > 0 ? `summing files: ${formatBytes(done)} of ${formatBytes(total)}` : "";
}

/** As in "about 3 min 20 s left", or empty. */
export function describeTimeLeft({ seconds, unknownApps }: EstimateTimeLeftResponse): string {
  if (seconds === undefined) return "";
  const time = seconds < 59 ? `${Math.ceil(seconds)} s` : formatSeconds(Math.ceil(seconds));
  return `${unknownApps > 0 ? "at least" : "about"} ${time} left`;
}

export function progressLine(session: Session, seconds: number, summing = "", timeLeft = ""): string {
  const { apps = StateCounts.create(), error } = session;
  const total = totalOf(apps);
  const share = total === 0 ? 0 : 1 - (apps.waiting + apps.running) / total;
  const bar = "█".repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "░");
  return `${bar} ${Math.floor(share * 100)}%  ${formatSeconds(seconds)}  ${error || [timeLeft, summing, `apps: ${describeApps(session)}`].filter(Boolean).join("; ")}`;
}

/** One line on a terminal that follows a session. Elsewhere it only says when the session is held up. Notices get lines of their own. */
export class Progress {
  private readonly start = performance.now();
  private readonly timer = process.stderr.isTTY ? setInterval(() => this.draw(), REDRAW_MS) : undefined;
  private readonly asking = setInterval(() => void this.askAgents(), ASK_AGENTS_MS);
  private session?: Session;
  private summing = "";
  private timeLeft = "";
  private estimateAt = this.start + ASK_AGENTS_MS;
  private hasToldOfSumming = false;

  constructor(
    private readonly agents: () => Promise<Agent[]>,
    private readonly estimate: (session: string) => Promise<EstimateTimeLeftResponse>,
    private noticesSeen: number,
  ) {}

  show(session: Session): void {
    for (const { number, text } of session.notices.filter(({ number }) => number > this.noticesSeen)) {
      if (number > this.noticesSeen + 1)
        this.say(`warning: ${number - this.noticesSeen - 1} more warnings are in the agents' log`);
      this.say(`warning: ${printable(text)}`);
      this.noticesSeen = number;
    }
    const heldUp = session.endedAt === 0 && session.error !== "" && session.error !== this.session?.error;
    if (heldUp && !this.timer) console.error(printable(session.error));
    this.session = session;
  }

  say(text: string): void {
    console.error(this.timer ? `${CLEAR_LINE}${text}` : text);
  }

  close(): void {
    clearInterval(this.timer);
    clearInterval(this.asking);
    if (this.timer) process.stderr.write(CLEAR_LINE);
  }

  private async askAgents(): Promise<void> {
    if (!this.session || (!this.timer && this.hasToldOfSumming)) return;
    // Whatever keeps the agents from being listed is reported by the watch of the session.
    this.summing = describeSumming(await this.agents().catch(() => []), this.session.id);
    if (this.timer || this.summing === "" || this.hasToldOfSumming) return;
    this.hasToldOfSumming = true;
    console.error(this.summing);
  }

  private async askTimeLeft(session: string): Promise<void> {
    const start = performance.now();
    this.estimateAt = Number.POSITIVE_INFINITY;
    // Whatever keeps the record from answering is reported by the watch of the session.
    this.timeLeft = await this.estimate(session).then(describeTimeLeft, () => "");
    const rest = Math.min(LONGEST_REST_MS, (performance.now() - start) * REST_PER_ESTIMATE);
    this.estimateAt = performance.now() + Math.max(ASK_AGENTS_MS, rest);
  }

  private draw(): void {
    if (!this.session) return;
    if (performance.now() >= this.estimateAt) void this.askTimeLeft(this.session.id);
    const line = printable(
      progressLine(this.session, (performance.now() - this.start) / 1000, this.summing, this.timeLeft),
    ).replace(/\s/g, " ");
    process.stderr.write(`${CLEAR_LINE}${line.slice(0, (process.stderr.columns || 80) - 1)}`);
  }
}
