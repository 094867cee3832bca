import { Host, type HostSettings } from "@freshet/components/host";
import { silentLogger } from "@freshet/telemetry/log";

/** A host that can start processes and reach no service. The caller closes it. It also works outside vitest. */
export function commandHost(workDir: string, settings: Partial<HostSettings> = {}): Host {
  function unreachable(): never {
    throw new Error("This host reaches no service.");
  }
  return new Host({
    name: "test",
    workDir,
    cores: 2,
    python: "python3",
    memoryBudgetBytes: 2 ** 30,
    log: silentLogger,
    connect: unreachable,
    dial: unreachable,
    security: { token: "test" },
    listenHost: "127.0.0.1",
    advertiseHost: "127.0.0.1",
    ...settings,
  });
}
