import type { Transport } from "@freshet/client/transport";
import { ServerError, Status } from "@freshet/rpc/errors";
import { inProcess } from "@freshet/rpc/in-process";
import type { ClientOf, Definition, Service } from "@freshet/rpc/service";
import type { Logger } from "@freshet/telemetry/log";

const CENTRAL = "central";

/** Connects the services of one process. A client may be asked for before its service is there. */
export class InProcessTransport implements Transport {
  /** The services that the stack has once, as opposed to each agent's. */
  readonly central: Service[] = [];
  /** Reaches the agents that have joined from other processes. */
  remote?: Pick<Transport, "dial">;
  private readonly implementations = new Map<string, object>();
  private readonly clients = new Map<string, unknown>();
  private readonly log: Logger;

  constructor(log: Logger) {
    this.log = log;
  }

  add(service: Service, address = CENTRAL): void {
    if (address === CENTRAL) this.central.push(service);
    this.implementations.set(keyOf(service.definition, address), service.implementation);
  }

  connect<D extends Definition>(definition: D): ClientOf<D> {
    return this.dial(definition, CENTRAL);
  }

  dial<D extends Definition>(definition: D, address: string): ClientOf<D> {
    const key = keyOf(definition, address);
    if (this.remote && address.includes(":") && !this.implementations.has(key))
      return this.remote.dial(definition, address);
    if (!this.clients.has(key)) {
      const forward =
        (method: string) =>
        (...values: unknown[]): unknown => {
          const implementation = this.implementations.get(key) as
            | Record<string, (...values: unknown[]) => unknown>
            | undefined;
          if (!implementation) throw new ServerError(Status.UNAVAILABLE, `that ${definition.name} is not running`);
          return implementation[method](...values);
        };
      const implementation = Object.fromEntries(
        Object.keys(definition.methods).map((method) => [method, forward(method)]),
      );
      this.clients.set(key, inProcess<Definition>({ definition, implementation }, this.log));
    }
    return this.clients.get(key) as ClientOf<D>;
  }

  close(): void {
    this.clients.clear();
  }
}

function keyOf(definition: Definition, address: string): string {
  return `${definition.fullName} ${address}`;
}
