import { unlessAborted } from "@freshet/components/abort";

const REMEDY = "Both apps must run at once on one host: num_cpus 0 keeps one from waiting for the other's core.";

/** Where the running containers of this agent can be reached, each under its app's oid and name. */
export class ContainerAddresses {
  private readonly running = new Set<{ keys: string[]; address: string }>();
  private readonly waiting = new Set<{ key: string; resolve(address: string): void }>();

  /** Returns the function that withdraws it. */
  publish(session: string, names: readonly string[], address: string): () => void {
    const entry = { keys: names.map((name) => keyOf(session, name)), address };
    this.running.add(entry);
    for (const waiter of this.waiting) if (entry.keys.includes(waiter.key)) waiter.resolve(address);
    return () => this.running.delete(entry);
  }

  async waitFor(session: string, name: string, seconds: number, signal: AbortSignal): Promise<string> {
    const key = keyOf(session, name);
    const known = [...this.running].find(({ keys }) => keys.includes(key));
    if (known) return known.address;
    const waiter = { key, resolve: (_address: string): void => undefined };
    let timer: NodeJS.Timeout | undefined;
    const address = new Promise<string>((resolve, reject) => {
      waiter.resolve = resolve;
      const message = `the container of ${name} did not start within ${seconds} s. ${REMEDY}`;
      timer = setTimeout(() => reject(new Error(message)), seconds * 1000);
    });
    this.waiting.add(waiter);
    try {
      return await unlessAborted(address, signal);
    } finally {
      clearTimeout(timer);
      this.waiting.delete(waiter);
    }
  }
}

function keyOf(session: string, name: string): string {
  return JSON.stringify([session, name]);
}
