import { type Command, Help, type HelpConfiguration } from "commander";

const UNGROUPED = "Options:";

export const HELP: HelpConfiguration = {
  // A command's own flags come before those that it shares with others.
  groupItems(all, visible, groupOf) {
    const groups = [...new Help().groupItems(all, visible, groupOf)];
    return new Map(groups.sort(([a], [b]) => Number(b === UNGROUPED) - Number(a === UNGROUPED)));
  },
  optionDescription: (option) => new Help().optionDescription(option).replace(/\) \((?=env: )/, ", "),
  subcommandTerm: (command) => new Help().subcommandTerm(command).replace(/(\|\S+)?( \[options\])/, ""),
};

/** Lists the flags that `add` declares under a heading of their own. */
export function underHeading(heading: string, command: Command, add: (command: Command) => unknown): Command {
  const before = command.options.length;
  add(command);
  for (const option of command.options.slice(before)) option.helpGroup(heading);
  return command;
}

export const HEADINGS = {
  eagle: "Reading a graph:",
  pegasus: "Pegasus workflows:",
  placement: "Placement:",
  agents: "Agents:",
  web: "Web page and REST API:",
  stack: "State and access:",
};
