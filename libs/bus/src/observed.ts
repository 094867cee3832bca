import type { DropEvents } from "@freshet/api/events";
import { type Attributes, type Telemetry, telemetry } from "@freshet/telemetry/telemetry";
import type { Bus } from "./bus.ts";

/** Per session and process. The first events show how hosts hand over, and the lag metric covers the rest. */
const MOST_TRACED_EVENTS = 100;

const originals = new WeakMap<Bus, Bus>();

/** The bus itself, unless telemetry is on: then events carry their trace and their time. */
export function observed(bus: Bus, system: string): Bus {
  const on = telemetry;
  if (!on) return bus;
  const describe = (agent: string, { session, changes }: DropEvents): Attributes => ({
    "messaging.system": system,
    "messaging.destination.name": agent,
    "freshet.session": session,
    "freshet.changes": changes?.drops.length,
  });
  const wrapped: Bus = {
    sendDrops(agent, events) {
      const parent = sampledParent(on, events.session);
      const span = parent
        ? on.startSpan("send drops", { parent, kind: "producer", attributes: describe(agent, events) })
        : undefined;
      bus.sendDrops(agent, { ...events, traceParent: span?.context, sentAt: Date.now() });
      span?.end();
    },
    receiveDrops: (agent, handler) =>
      bus.receiveDrops(agent, (events) => {
        const { traceParent: parent, sentAt } = events;
        if (sentAt) on.measure("freshet.event.lag_seconds", Math.max(0, Date.now() - sentAt) / 1000, { agent });
        const span = parent
          ? on.startSpan("process drops", { parent, kind: "consumer", attributes: describe(agent, events) })
          : undefined;
        try {
          handler(events);
        } finally {
          span?.end();
        }
      }),
    announce: (session) => bus.announce(session),
    listen: (session, handler) => bus.listen(session, handler),
    close: () => bus.close(),
  };
  originals.set(wrapped, bus);
  return wrapped;
}

/** For passing on the events of other processes, which observe them themselves. */
export function unobserved(bus: Bus): Bus {
  return originals.get(bus) ?? bus;
}

function sampledParent(on: Telemetry, session: string): string | undefined {
  const trace = on.traceOf(session);
  return trace && trace.eventsTraced++ < MOST_TRACED_EVENTS ? trace.parent : undefined;
}
