import { DropState } from "@freshet/api/graph";
import { SessionState } from "@freshet/api/session";
import { isApp, templateOf } from "@freshet/graph/graph";
import { dropStateName, hasEnded, sessionStateName } from "@freshet/graph/states";
import { detailsOf } from "@freshet/rpc/errors";
import { Random } from "../support/random.ts";
import { Clock } from "./clock.ts";
import { expectedOutcome, randomWorkflow, TRIES } from "./workflow.ts";
import { SCHEDULERS, SESSION, World } from "./world.ts";

const AGENTS = ["agent-0", "agent-1", "agent-2"];
const CALM_MS = 600_000;
const STEPS_OF_A_MOVE = [
  "giveWork",
  "insertPlan",
  "updateSession",
  "takeWork",
  "redirectWork",
  "startWork",
  "closeMove",
];

export interface Result {
  /** Empty if the run came out right. */
  faults: string[];
  trace: string[];
  epochs: number;
  /** How many moves got as far as their last step, and the steps at which a fault struck. */
  moves: number;
  struckSteps: string[];
}

/** Runs a random workflow through a storm of random faults, lets the storm pass, and checks the outcome. */
export async function simulate(seed: number): Promise<Result> {
  const clock = new Clock();
  const uninstall = clock.install();
  try {
    return await new Scenario(new Random(seed), clock).play();
  } finally {
    uninstall();
  }
}

class Scenario {
  private readonly random: Random;
  private readonly clock: Clock;
  private readonly world: World;
  private readonly user;
  private readonly drained = new Set<string>();
  private readonly struckSteps: string[] = [];
  private moves = 0;
  private isMoving = false;
  private wasResumed = false;

  constructor(random: Random, clock: Clock) {
    this.random = random;
    this.clock = clock;
    this.world = new World(randomWorkflow(random), random, { cores: random.pick([1, 1, 2]) });
    this.user = this.world.schedulerFor({ name: "user", dead: false });
  }

  async play(): Promise<Result> {
    const { world, clock, random } = this;
    const { network, catalog } = world;
    network.onCall = (method, from, to) => this.watchMoves(method, from.name, to);
    for (const name of [...SCHEDULERS, ...AGENTS]) world.start(name);
    await clock.run(300);
    this.ask("deploy", this.user.deploySession({ session: SESSION }));
    await clock.run(CALM_MS, () => catalog.state >= SessionState.DEPLOYING);

    network.stormy = true;
    const over = (): boolean => hasEnded(catalog.state) && catalog.state !== SessionState.CANCELLED;
    for (
      let faults = 1 + random.below(6);
      faults > 0 && !(await clock.run(random.below(random.pick([500, 5_000, 12_000])), over));
      faults--
    ) {
      this.strike();
    }
    await clock.run(random.below(10_000), over);

    world.note("the storm passes");
    network.stormy = false;
    network.cuts.clear();
    if (this.drained.size > 0) world.start("agent-9");
    for (const name of [SCHEDULERS[0], AGENTS[0]]) if (!world.isRunning(name)) world.start(name);
    for (let turn = 0; turn < 3 && (await clock.run(CALM_MS, () => hasEnded(catalog.state))) && !over(); turn++) {
      this.ask("resume", this.user.resumeSession({ session: SESSION }));
      await clock.run(5_000, () => !hasEnded(catalog.state));
    }
    await clock.run(60_000, () => this.lingering().length === 0);
    const { moves, struckSteps } = this;
    return { faults: this.check(), trace: world.trace, epochs: catalog.session.epoch, moves, struckSteps };
  }

  /** A move is over too soon for faults at random times to meet it, so some are aimed at its steps and its parties. */
  private watchMoves(method: string, from: string, to: string): void {
    const { world, random } = this;
    if (method === "closeMove") this.moves++;
    if (method === "giveWork") this.isMoving = true;
    if (method === "reportLoad" || method === "surveyShare") this.isMoving = false;
    if (!this.isMoving || !STEPS_OF_A_MOVE.includes(method) || !world.network.stormy || !random.percent(12)) return;
    this.struckSteps.push(method);
    const agent = AGENTS.includes(to) && random.percent(60) ? to : random.pick(AGENTS);
    const scheduler = SCHEDULERS.includes(from) ? from : random.pick(SCHEDULERS);
    setTimeout(() => world.network.stormy && this.strike(agent, scheduler), random.below(30));
  }

  private strike(agent = this.random.pick(AGENTS), scheduler = this.random.pick(SCHEDULERS)): void {
    const { world, random } = this;
    const { cuts } = world.network;
    const cut = (what: string): void => {
      cuts.add(what);
      setTimeout(() => cuts.delete(what), random.pick([1_000, 6_000, 15_000, 40_000]));
    };
    const crash = (name: string, wipe = false): void => {
      world.crash(name, wipe);
      if (random.percent(75))
        setTimeout(() => world.isRunning(name) || world.start(name), random.pick([100, 2_000, 12_000]));
    };
    const strikes: Record<string, () => void> = {
      [`crash ${agent}`]: () => crash(agent),
      [`crash ${agent} and its disk`]: () => crash(agent, true),
      [`crash ${scheduler}`]: () => crash(scheduler),
      "crash both schedulers": () => SCHEDULERS.map((name) => crash(name)),
      [`cut off ${agent}`]: () => cut(agent),
      [`cut off ${scheduler}`]: () => cut(scheduler),
      "cut off the catalog": () => cut("catalog"),
      "cut off the bus": () => cut("bus"),
      [`cut ${agent} from one other`]: () => cut(`${agent} ${random.pick([...AGENTS, ...SCHEDULERS, "catalog"])}`),
      "add an agent": () => world.isRunning("agent-3") || world.start("agent-3"),
      [`drain ${agent}`]: () => {
        this.drained.add(agent);
        this.ask("drain", this.user.drainAgent({ agent }));
      },
      "cancel and resume": () =>
        this.ask(
          "cancel and resume",
          this.user.cancelSession({ session: SESSION }).then(() => this.user.resumeSession({ session: SESSION })),
        ),
    };
    const name = random.pick(Object.keys(strikes));
    world.note(`FAULT: ${name}`);
    strikes[name]();
  }

  /** A user's request may fail in a storm; the outcome must be right either way. */
  private ask(what: string, call: Promise<unknown>): void {
    this.wasResumed ||= what.includes("resume");
    call.catch((error) => this.world.note(`user: could not ${what}: ${detailsOf(error)}`));
  }

  private lingering(): string[] {
    const { world } = this;
    return [...world.agents]
      .filter(([name, { runners }]) => world.isRunning(name) && runners.epochs.size > 0)
      .map(([name]) => name);
  }

  private check(): string[] {
    const { catalog, errors } = this.world;
    const { graph, ledger } = catalog.view;
    const faults = [...errors, ...this.lingering().map((name) => `${name} still holds the session`)];
    const failed = ledger.table.states.includes(DropState.ERROR);
    if (catalog.state !== (failed ? SessionState.FAILED : SessionState.FINISHED)) {
      faults.push(`the session is ${sessionStateName(catalog.state)} ${catalog.session.error}`);
    }
    for (const [drop, { states, value }] of expectedOutcome(graph).entries()) {
      const { oid, state, content, error, attempts } = ledger.recordOf(drop);
      const failures = attempts.filter((attempt) => attempt.state === DropState.ERROR).length;
      if (templateOf(graph, drop).params.fails === "always" && !this.wasResumed && failures > TRIES)
        faults.push(`${oid} has failed ${failures} times`);
      if (!states.includes(state))
        faults.push(`${oid} is ${dropStateName(state)}, not ${states.map(dropStateName).join(" or ")} ${error}`);
      else if (!isApp(graph, drop) && content && content.checksum !== value)
        faults.push(`${oid} holds the wrong value`);
    }
    return faults;
  }
}
