import { sdkVariables } from "./settings.ts";
import { type Identity, setTelemetry, type Telemetry, telemetry } from "./telemetry.ts";

/** Call it before any service is made. The SDK is loaded only if there is somewhere to export to. */
export async function startTelemetry(identity: Identity): Promise<Telemetry | undefined> {
  const variables = sdkVariables(process.env, identity.scraped);
  if (variables) setTelemetry((await import("./sdk.ts")).startSdk(identity, variables));
  return telemetry;
}
