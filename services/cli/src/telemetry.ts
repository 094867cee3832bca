import { hostname } from "node:os";
import { startTelemetry } from "@freshet/telemetry/start";
import { type Identity, type Span, telemetry } from "@freshet/telemetry/telemetry";
import type { Command } from "commander";
import type { StackFlags } from "./flags.ts";
import { StateDir } from "./stack/state-dir.ts";

const LAUNCHERS = ["run", "submit", "resume"];

/** Starts telemetry for a command that serves or launches sessions. Gives the function that ends it. */
export async function startCommandTelemetry(command: Command): Promise<() => Promise<void>> {
  const name = command.name();
  const identity = command.parent?.parent ? undefined : identityOf(command);
  let span: Span | undefined;
  if (identity) await startTelemetry(identity);
  if (telemetry && LAUNCHERS.includes(name)) {
    span = telemetry.startSpan(`freshet ${name}`, { parent: process.env.TRACEPARENT ?? "" });
    telemetry.fallBackOn(span.context);
  }
  return async () => {
    span?.end(process.exitCode ? `exit code ${process.exitCode}` : undefined);
    await telemetry?.close();
  };
}

function identityOf(command: Command): Identity | undefined {
  const flags = command.opts<StackFlags & { name?: string; nats?: string }>();
  const name = command.name();
  if (name === "serve") {
    const [service] = command.args;
    const instance = service === "node-agent" ? (flags.name ?? hostname()) : `${hostname()}:${process.pid}`;
    return { service: `freshet-${service}`, instance, scraped: true };
  }
  // With NATS, `up` only supervises the services.
  if (name === "up") return flags.nats ? undefined : { service: "freshet", scraped: true };
  if (!LAUNCHERS.includes(name)) return undefined;
  const isClient = flags.server !== undefined || new StateDir(flags.stateDir).notice() !== undefined;
  return { service: "freshet", scraped: !isClient };
}
