import type { AppContext, Output } from "@freshet/components/app";
import { hasErrorCode, messageOf } from "@freshet/input/problems";
import { byteOutputs, dataInputs } from "./links.ts";

/** A listener's data comes from the network alone. */
export function listenerOutputs(context: AppContext<unknown>): readonly Output[] {
  const [input] = [...dataInputs(context), ...context.streamingInputs];
  if (input) throw new Error(`A listener takes no inputs. Remove the link from "${input.name}".`);
  return byteOutputs(context);
}

/** Senders written for DALiuGE expect IPv4, whichever address the resolver puts first. */
export function bindAddress(host: string): string {
  return host === "localhost" ? "127.0.0.1" : host;
}

export function cannotListen(host: string, port: number, error: unknown): Error {
  const reason = hasErrorCode(error, "EADDRINUSE") ? "the port is in use. Choose another port." : messageOf(error);
  return new Error(`Cannot listen on ${host}:${port}: ${reason}`);
}
