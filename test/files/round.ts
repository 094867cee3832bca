import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Session, SessionState } from "@freshet/api/session";
import { hasEnded } from "@freshet/graph/states";
import { hasStatus, Status } from "@freshet/rpc/errors";
import { Random } from "../support/random.ts";
import { until } from "../support/until.ts";
import { strikeMoves } from "./moves.ts";
import { type Files, Pipeline } from "./pipeline.ts";
import { Site } from "./site.ts";

export const SEEDS_PER_ROUND = 20;
const MOST_RESUMES = 20;
/** Long enough for an agent to be given up. */
const OUTAGE_MS = 9_000;
const STANDSTILL_MS = 60_000;
const PLANNED_FAILURE = /exited with code 3|its turn at/;

export interface Verdict {
  seed: number;
  /** `stopped` is for a session that will not go on, since it cannot undo a change to a file of the user's. */
  outcome: "right" | "stopped" | "wrong";
  /** What was wrong, or why it stopped. */
  findings: string[];
}

/**
 * Runs the pipelines of twenty seeds side by side on one site, through faults that the round's number decides. A move is
 * over too soon for those to meet it, so every third round aims at moves, on agents that are small enough to have queues.
 */
export async function runRound(round: number): Promise<{ faults: string[]; verdicts: Verdict[] }> {
  const random = new Random(-1 - round);
  const agents = [3, 3, 2, 2, 3, 3, 1][round % 7];
  const aimsAtMoves = round % 3 === 2 && agents > 1;
  const site = await Site.start(agents, round % 2 === 1, aimsAtMoves ? 2 : 8);
  try {
    const seeds = Array.from({ length: SEEDS_PER_ROUND }, (_, at) => round * SEEDS_PER_ROUND + at);
    const trials = seeds.map((seed) => new Trial(site, seed));
    for (const trial of trials) await trial.submit();
    const faults: string[] = [];
    const faulting = (async () => {
      if (aimsAtMoves)
        return void faults.push(...(await strikeMoves(site, random, () => trials.every(({ isOver }) => isOver))));
      for (let left = 1 + random.below(3); left > 0 && trials.some(({ isOver }) => !isOver); left--) {
        await sleep(random.below(3_000));
        faults.push(await strike(site, random, trials));
      }
    })();
    const [endings] = await Promise.all([Promise.all(trials.map((trial) => trial.driveToEnd(faulting))), faulting]);
    // Only now, since an agent that wakes up must not spoil what has been finished without it.
    await until("every agent is idle", async () =>
      (await site.stack.client.agents()).every(({ runningApps }) => runningApps === 0),
    );
    return { faults, verdicts: trials.map((trial, at) => trial.judge(endings[at])) };
  } finally {
    await site.stop();
  }
}

async function strike(site: Site, random: Random, trials: Trial[]): Promise<string> {
  const { client } = site.stack;
  const agent = random.pick(site.names);
  const kinds = ["restart", "wipe", "cancel", ...(site.names.length > 1 ? ["kill", "pause", "drain", "drain"] : [])];
  const kind = random.pick(kinds);
  if (kind === "cancel") await Promise.all(trials.map((trial) => trial.cancel()));
  else if (kind === "pause") {
    site.signal(agent, "SIGSTOP");
    await sleep(OUTAGE_MS);
    site.signal(agent, "SIGCONT");
  } else {
    if (kind === "drain") await Promise.race([client.drain(agent), sleep(OUTAGE_MS)]);
    await site.endAgent(agent, kind === "drain" ? "SIGTERM" : "SIGKILL");
    if (kind === "wipe") site.wipeWorkFolder(agent);
    await sleep(kind === "kill" ? OUTAGE_MS : random.below(1_000));
    await site.startAgent(agent);
  }
  return `${kind} ${agent}`;
}

/** One seed's pipeline, its session and its files. */
class Trial {
  isOver = false;
  private readonly id: string;
  private readonly pipeline: Pipeline;
  private readonly bystanders = new Map<string, string>();
  private readonly surprises: string[] = [];
  private notices: string[] = [];

  constructor(
    private readonly site: Site,
    private readonly seed: number,
  ) {
    this.id = `seed-${seed}`;
    const [shared, local, notes] = [site.shared, site.local, join(site.shared, "notes")].map((folder) =>
      join(folder, this.id),
    );
    this.pipeline = new Pipeline(new Random(seed), {
      shared,
      local,
      notes,
      agents: site.names,
      hasSeparateDisks: site.hasSeparateDisks,
    });
    mkdirSync(notes, { recursive: true });
    for (const [path, files] of this.pipeline.given)
      for (const [name, text] of files) put(join(this.seen(path), name), text);
    for (const folder of [shared, ...site.names.map((name) => join(site.diskOf(name), this.id))]) {
      const path = join(folder, "bystander");
      put(path, path);
      this.bystanders.set(path, identityOf(path));
    }
  }

  async submit(): Promise<void> {
    await this.site.stack.submit(this.pipeline.specs, { session: this.id });
  }

  async cancel(): Promise<void> {
    await this.site.stack.client.cancel(this.id).catch((error) => {
      if (!hasStatus(error, Status.FAILED_PRECONDITION)) throw error;
    });
  }

  /** Resumes the session until it finishes, or stops for good. Gives its error in that case. */
  async driveToEnd(faulting: Promise<void>): Promise<string> {
    const { client } = this.site.stack;
    let lastError = "";
    for (let resumes = 0; resumes < MOST_RESUMES; resumes++) {
      const session = await this.waitWhileItGoesOn();
      const { state, error, firstFailure } = session;
      this.notices = session.notices.map(({ text }) => text);
      this.isOver = state === SessionState.FINISHED;
      if (this.isOver) return "";
      if (!hasEnded(state)) return `it hangs in epoch ${session.epoch}: ${error} ${JSON.stringify(session.apps)}`;
      const reason = error || (firstFailure && (await client.drop(this.id, firstFailure)).error);
      if (error !== "" && error === lastError) return error;
      if (reason && !PLANNED_FAILURE.test(reason)) this.surprises.push(reason);
      // The agent that can undo a change may be about to come back.
      if (error !== "") await faulting;
      lastError = error;
      await client.resume(this.id);
    }
    return "it never finishes";
  }

  private async waitWhileItGoesOn(): Promise<Session> {
    const { client } = this.site.stack;
    for (let before = -1; ; ) {
      const session = await client
        .wait(this.id, AbortSignal.timeout(STANDSTILL_MS))
        .catch(() => client.session(this.id));
      if (hasEnded(session.state) || session.version === before) return session;
      before = session.version;
    }
  }

  judge(error: string): Verdict {
    const { seed, pipeline } = this;
    const touched = [...this.bystanders].filter(([path, identity]) => identityOf(path) !== identity);
    const findings = touched.map(([path]) => `${path} was touched`);
    const namesUsersFile = [...pipeline.given.keys()].some((path) => error.startsWith(`${path} has been changed by`));
    if (namesUsersFile && findings.length === 0) return { seed, outcome: "stopped", findings: [error] };
    if (error) findings.push(error);
    for (const [path, files] of error ? [] : pipeline.expected) {
      const [found, wanted] = [filesAt(this.seen(path)), files].map((each) => JSON.stringify([...each].sort()));
      if (found !== wanted) findings.push(`${path} holds ${found}, and not ${wanted}`);
    }
    if (findings.length === 0) return { seed, outcome: "right", findings: this.surprises };
    const misread = filesAt(join(this.site.shared, "notes", this.id, "misread")).values();
    return { seed, outcome: "wrong", findings: [...findings, ...misread, ...this.surprises, ...this.notices] };
  }

  /** The user's local files are on the first agent's disk. */
  private seen(path: string): string {
    const { local, names } = this.site;
    return path.startsWith(local) ? join(this.site.diskOf(names[0]), relative(local, path)) : path;
  }
}

function put(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

function identityOf(path: string): string {
  const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stats ? `${stats.ino} ${stats.ctimeNs} ${readFileSync(path, "utf8")}` : "gone";
}

function filesAt(path: string): Files {
  if (!existsSync(path)) return new Map();
  const names = statSync(path).isFile() ? [""] : readdirSync(path, { recursive: true, encoding: "utf8" });
  const files = names.filter((name) => statSync(join(path, name)).isFile());
  return new Map(files.map((name) => [name, readFileSync(join(path, name), "utf8")]));
}
