import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import { addAbortSignal } from "node:stream";
import type { AppContext } from "@freshet/components/app";
import type { ValuesOf } from "@freshet/graph/declared-parameters";
import { writeToAll } from "../simple/ports.ts";
import { bindAddress, cannotListen, listenerOutputs } from "./listening.ts";
import type { SOCKET_LISTENER } from "./parameters.ts";

type Values = ValuesOf<typeof SOCKET_LISTENER>;

export async function listen(context: AppContext<Values>): Promise<void> {
  const outputs = listenerOutputs(context);
  const { host, port, timeout } = context.values;
  const silence = new AbortController();
  const signal = AbortSignal.any([context.signal, silence.signal]);
  const expectData = (): NodeJS.Timeout | undefined =>
    timeout > 0 ? setTimeout(() => silence.abort(), timeout * 1000) : undefined;
  let timer = expectData();
  try {
    for await (const chunk of addAbortSignal(signal, await acceptOne(context.values, signal))) {
      // Waiting for a slow consumer is not the client's silence.
      clearTimeout(timer);
      await writeToAll(outputs, chunk);
      timer = expectData();
    }
  } catch (error) {
    throw silence.signal.aborted ? new Error(`Nothing arrived at ${host}:${port} for ${timeout} s.`) : error;
  } finally {
    clearTimeout(timer);
  }
}

async function acceptOne({ host, port }: Values, signal: AbortSignal): Promise<Socket> {
  const server = createServer({ keepAlive: true, keepAliveInitialDelay: 60_000 });
  server.maxConnections = 1;
  try {
    const [socket] = await once(server.listen(port, bindAddress(host)), "connection", { signal });
    return socket;
  } catch (error) {
    throw signal.aborted ? error : cannotListen(host, port, error);
  } finally {
    server.close();
  }
}
