import { Argument, type Command } from "commander";
import { addSecurityFlags, setting, wholeNumber } from "../flags.ts";
import { PORTS } from "./flags.ts";

export function addHealthCommand(program: Command): void {
  const health = program
    .command("health")
    .description("exit with 0 if a service answers, as a container's health check does")
    .addArgument(new Argument("<service>", "the service to ask").choices(Object.keys(PORTS)))
    .addOption(setting("--host <host>", "where it runs (default: this host)"))
    .addOption(setting("--port <port>", "its port (default: the service's own)").argParser(wholeNumber(1, 65_535)));
  addSecurityFlags(health).action(async (service, flags) => (await import("./check.ts")).checkHealth(service, flags));
}
