import type { StackFlags } from "../flags.ts";
import { GATEWAY_PORT } from "../gateway/flags.ts";
import { DEFAULT_PORTS } from "../serving/services.ts";

export const PORTS = { ...DEFAULT_PORTS, gateway: GATEWAY_PORT };

export interface HealthFlags extends StackFlags {
  host?: string;
  port?: number;
}
