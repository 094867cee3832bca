#!/usr/bin/env node
import { CommanderError } from "commander";
import { watchReaders } from "./output.ts";
import { createProgram } from "./program.ts";
import { honourNohup } from "./signals.ts";

honourNohup();
watchReaders();

let endTelemetry: (() => Promise<void>) | undefined;
const program = createProgram().hook("preAction", async (_, command) => {
  if (!Object.keys(process.env).some((name) => name.startsWith("OTEL_"))) return;
  endTelemetry = await (await import("./telemetry.ts")).startCommandTelemetry(command);
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else process.exitCode = (await import("./failure.ts")).reportFailure(error);
}
await endTelemetry?.();
