import type { Command } from "commander";
import { expect, it } from "vitest";
import { createProgram } from "./program.ts";

const withSubcommands = (command: Command): Command[] =>
  command
    .createHelp()
    .visibleCommands(command)
    .flatMap((each) => [each, ...withSubcommands(each)]);
const commands = withSubcommands(createProgram());

it("says what every command and flag does, in one style", () => {
  const parts = commands.flatMap((command) => [
    [command.name(), command.description()],
    ...command.options.map(({ flags, description }) => [`${command.name()} ${flags}`, description]),
  ]);
  const unexplained = parts.filter(([, text]) => !/^(?!default)([a-z]|NATS|Pegasus|PostgreSQL)/.test(text));
  expect(unexplained).toEqual([]);
});

it("lists a command's own flags before those that it shares", () => {
  const help = commands.find((command) => command.name() === "logs")?.helpInformation();
  expect(help).toMatch(/Options:\n {2}--attempt.*State and access:\n {2}--state-dir/s);
});
