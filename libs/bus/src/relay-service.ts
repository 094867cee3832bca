import { EventEmitter, on } from "node:events";
import { RelayServiceDefinition, type SubscribeResponse } from "@freshet/api/relay";
import type { Service } from "@freshet/rpc/service";
import type { Bus } from "./bus.ts";
import { unobserved } from "./observed.ts";

/** Opens a process's own bus to agents elsewhere. */
export function relayService(own: Bus): Service<RelayServiceDefinition> {
  const bus = unobserved(own);
  return {
    definition: RelayServiceDefinition,
    implementation: {
      async publish(requests) {
        for await (const { agent, events, session } of requests) {
          if (events) bus.sendDrops(agent, events);
          else bus.announce(session);
        }
        return {};
      },

      async *subscribe({ agent, session }, { signal }) {
        const queue = new EventEmitter();
        const responses = on(queue, "response", { signal });
        const push = (response: Partial<SubscribeResponse>): void => void queue.emit("response", response);
        const subscription = agent
          ? await bus.receiveDrops(agent, (events) => push({ events }))
          : bus.listen(session, () => push({}));
        try {
          yield {};
          for await (const [response] of responses) yield response;
        } finally {
          subscription.close();
        }
      },
    },
  };
}
