import { onTestFinished, vi } from "vitest";

/** Sets variables until the current test ends. An undefined one is removed. */
export function useEnvironment(variables: Record<string, string | undefined>): void {
  for (const [name, value] of Object.entries(variables)) {
    const before = process.env[name];
    vi.stubEnv(name, value);
    onTestFinished(() => void vi.stubEnv(name, before));
  }
}

/** Makes the current test's transfers give up on a failing server after a few short pauses. */
export function hurryTransfers(): void {
  useEnvironment({ FRESHET_TRANSFER_PATIENCE: "0.05" });
}

/** The variables that send all but loopback through one proxy, whatever the developer's own say. */
export function proxyVariables(proxy: string): Record<string, string> {
  return { http_proxy: proxy, https_proxy: proxy, no_proxy: "", NO_PROXY: "" };
}

export function useProxy(proxy: string): void {
  useEnvironment(proxyVariables(proxy));
}
