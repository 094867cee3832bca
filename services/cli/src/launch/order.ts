import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { inputError, messageOf } from "@freshet/input/problems";
import { shellWord } from "@freshet/input/shell-words";
import { installedPath } from "@freshet/installation/paths";
import type { Term } from "@freshet/node-agent/main";
import type { LaunchFlags } from "./flags.ts";

/** What the user asked for. It travels as a private file, since arguments are public and a URL may hold a password. */
export interface Order {
  file?: string;
  flags: LaunchFlags;
}

export type Endpoints = Record<"scheduler" | "translator" | "workCatalog" | "replicaCatalog", string>;

/** What `--auto` tells each of its jobs. */
export interface OnDemandOrder extends Order {
  /** The agents' names, by their nodes' ranks. */
  agents: string[];
  endpoints: Endpoints;
}

/** What a job tells its agents. */
export interface AgentOrder extends OnDemandOrder {
  term?: Term;
}

type Role = "slurm-job" | "slurm-auto-job" | "slurm-agent";

/** Where orders and the jobs' output are kept. */
export function slurmFolder({ stateDir }: LaunchFlags): string {
  return resolve(stateDir, "slurm");
}

export function writeOrder(order: Order | AgentOrder, folder = slurmFolder(order.flags)): string {
  const file = join(folder, `order-${randomUUID()}.json`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  writeFileSync(file, JSON.stringify(order), { mode: 0o600 });
  return file;
}

export function readOrder<T extends Order>(file: string): T {
  try {
    return JSON.parse(readFileSync(file, "utf8"));
  } catch (error) {
    throw inputError(
      `cannot be read on this node: ${messageOf(error)}`,
      "Give a --state-dir on a file system that every node sees.",
      { file },
    );
  }
}

export function commandFor(role: Role, orderFile: string): string[] {
  return [process.execPath, installedPath("services/cli/dist/freshet.js"), "launch", role, orderFile];
}

export function batchScript(role: Role, orderFile: string): string {
  return `exec ${commandFor(role, orderFile).map(shellWord).join(" ")}`;
}

/** A file in `slurmFolder` for --output or --error, where Slurm fills in the `%` of `name` but not of the folder. */
export function outputPattern(flags: LaunchFlags, name: string): string {
  return join(slurmFolder(flags).replaceAll("%", "%%"), name);
}
