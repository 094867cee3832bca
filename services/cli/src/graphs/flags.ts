import { readFileSync } from "node:fs";
import type { DeepPartial, TranslateOptions } from "@freshet/api/translator";
import { unreadable } from "@freshet/input/files";
import { type Command, InvalidArgumentError } from "commander";
import { repeatable, setting, wholeNumber } from "../flags.ts";
import { HEADINGS, underHeading } from "../help.ts";

export interface GraphFlags {
  config?: string;
  configFile?: string;
  set?: string[];
  parameter?: string[];
  oidPrefix?: string;
  zerorun?: boolean;
  app?: string;
  splitValues?: boolean;
  maxDrops?: number;
}

/** What `dlg unroll` means by `--app 0`, 1 and 2. */
const NUMBERED_APPS = ["", "dlg.apps.simple.SleepApp", "dlg.apps.simple.SleepAndCopyApp"];

function appClass(text: string): string {
  const dropclass = /^\d+$/.test(text) ? NUMBERED_APPS[Number(text)] : text;
  if (dropclass === undefined) throw new InvalidArgumentError("Give 0, 1, 2 or a drop class.");
  return dropclass;
}

/** The flags that choose a logical graph's values. `parameterFlags` lets `fill` offer the short form that `dlg` has. */
export function addValueFlags(command: Command, parameterFlags = "--parameter"): Command {
  return underHeading(HEADINGS.eagle, command, () =>
    command
      .option("--config <name>", 'the graph configuration to apply, or "none" (default: the active one)')
      .option("--config-file <file>", "a graph configuration in a file of its own, to apply instead")
      .option("--set <node.field=value>", "set a field of an EAGLE node (repeatable)", repeatable)
      .option(
        `${parameterFlags} <name=value>`,
        "the value of ~{name}, or a JSON object of values (repeatable)",
        repeatable,
      ),
  );
}

/** The flags of every command that reads a logical graph. `-p` is left out where the command has its own use for it. */
export function addGraphFlags(command: Command): Command {
  const shortPrefix = command.options.some((option) => option.short === "-p") ? "" : "-p, ";
  return underHeading(HEADINGS.eagle, command, () =>
    addValueFlags(command)
      .option(`${shortPrefix}--oid-prefix <prefix>`, "what the oids of an EAGLE graph start with (default: 1)")
      .option("-z, --zerorun", "make apps that sleep take no time")
      .option("--app <app>", "replace every app: 1 is SleepApp, 2 SleepAndCopyApp, or give a drop class", appClass)
      .option("--split-values", "split a value that a command has outside quotes into words, as DALiuGE does")
      .addOption(
        setting("--max-drops <count>", "refuse a graph with more drops (default: 20 million)").argParser(
          wholeNumber(1),
        ),
      ),
  );
}

function configFileOf({ configFile }: GraphFlags): { configFile?: string; configContent?: Uint8Array } {
  if (configFile === undefined) return {};
  try {
    return { configFile, configContent: readFileSync(configFile) };
  } catch (error) {
    throw unreadable(error, configFile, "Give the path of a graph configuration.");
  }
}

export function graphOptions(flags: GraphFlags): DeepPartial<TranslateOptions> {
  const { config, set: settings, parameter: parameters, oidPrefix, zerorun: zeroRun, app, maxDrops } = flags;
  return {
    maxDrops,
    splitValues: flags.splitValues,
    eagle: { ...configFileOf(flags), config, settings, parameters, oidPrefix, zeroRun, app },
  };
}

export function addOutputFlags(command: Command): Command {
  return command
    .option("-o, --output <file>", "where to write (default: standard output)")
    .option("-f, --format", "indent the JSON");
}

/** For the commands that write drop specs. */
export function addSpecOutputFlags(command: Command): Command {
  return addOutputFlags(command).option("--reprodata", "end the list with the object that dlg's next stage expects");
}
