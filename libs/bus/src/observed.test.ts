import { DropEvents } from "@freshet/api/events";
import { inProcess } from "@freshet/rpc/in-process";
import { silentLogger as log } from "@freshet/telemetry/log";
import type { SpanOptions } from "@freshet/telemetry/telemetry";
import { until } from "@freshet/test/until";
import { expect, it, onTestFinished, vi } from "vitest";
import { createInProcessBus } from "./in-process.ts";
import { connectRelayBus } from "./relay.ts";
import { relayService } from "./relay-service.ts";

const seen = vi.hoisted((): string[] => []);

vi.mock("@freshet/telemetry/telemetry", () => ({
  telemetry: {
    traceOf: () => ({ parent: "session", eventsTraced: 0 }),
    measure: (name: string) => seen.push(name),
    startSpan(name: string, { parent, attributes }: SpanOptions) {
      seen.push(`${name} by ${attributes?.["messaging.system"]}, after ${parent}`);
      return { context: name, end() {} };
    },
  },
}));

it("traces and times a relayed event once, at its two ends", async () => {
  const bus = await connectRelayBus(inProcess(relayService(createInProcessBus()), log), log);
  onTestFinished(() => bus.close());
  await bus.receiveDrops("one", () => seen.push("handled"));
  bus.sendDrops("one", DropEvents.create({ session: "s" }));
  await until("it has come", () => seen.includes("handled"));
  expect(seen).toEqual([
    "send drops by relay, after session",
    "freshet.event.lag_seconds",
    "process drops by relay, after send drops",
    "handled",
  ]);
});
