import { once } from "node:events";
import { joinAddress } from "@freshet/rpc/address";
import { detailsOf } from "@freshet/rpc/errors";
import { isServing } from "@freshet/rpc/health";
import type { Tls } from "@freshet/rpc/security";
import { print } from "../output.ts";
import { advertisedHost } from "../stack/listening.ts";
import { tlsOf } from "../stack/security.ts";
import { type HealthFlags, PORTS } from "./flags.ts";

const PATIENCE_MS = 5_000;

async function isServingHttp(address: string, tls: Tls | undefined, signal: AbortSignal): Promise<boolean> {
  const { get } = await (tls ? import("node:https") : import("node:http"));
  const [response] = await once(get(`${tls ? "https" : "http"}://${address}/healthz`, { ...tls, signal }), "response");
  response.destroy();
  return response.statusCode === 200;
}

export async function checkHealth(service: keyof typeof PORTS, flags: HealthFlags): Promise<void> {
  const address = joinAddress(advertisedHost(flags), flags.port ?? PORTS[service]);
  const tls = tlsOf(flags);
  const ask = service === "gateway" ? isServingHttp : isServing;
  const trouble = await ask(address, tls, AbortSignal.timeout(PATIENCE_MS)).then(
    (serving) => (serving ? undefined : "it is not serving"),
    detailsOf,
  );
  if (trouble !== undefined)
    throw new Error(`no healthy ${service} answers at ${address}: ${trouble.replace(/\.? Resolution note: *$/, "")}`);
  await print(`The ${service} at ${address} is serving.\n`);
}
