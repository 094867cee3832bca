import { FlightServiceDefinition, type PutResult } from "@freshet/api/flight";
import type { Host } from "@freshet/components/host";
import type { Service } from "@freshet/rpc/service";
import type { DataPlane, DropDirectory } from "../data/data-plane.ts";
import { HostDataPlane } from "../data/host-data-plane.ts";
import { FlightHandlers } from "./service.ts";

/** The agent's Arrow Flight service. Its bulk port opens on first use and closes with `host`. */
export function createFlight(plane: DataPlane, directory: DropDirectory, host: Host): Service {
  if (!(plane instanceof HostDataPlane)) throw new TypeError("Flight serves only what createDataPlane made");
  const handlers = new FlightHandlers(plane, directory, host);
  const implementation: Service<typeof FlightServiceDefinition>["implementation"] = {
    listFlights: (criteria) => handlers.listFlights(criteria),
    getFlightInfo: (descriptor) => handlers.getFlightInfo(descriptor),
    getSchema: (descriptor) => handlers.getSchema(descriptor),
    doGet: (ticket, { signal }) => handlers.doGet(ticket, signal),
    async *doPut(messages, { signal }): AsyncGenerator<PutResult> {
      await handlers.doPut(messages, signal);
      yield { appMetadata: new Uint8Array() };
    },
  };
  return { definition: FlightServiceDefinition, implementation };
}
