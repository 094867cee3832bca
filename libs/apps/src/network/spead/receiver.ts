import { createSocket } from "node:dgram";
import { appendFile } from "node:fs/promises";
import { isIPv6 } from "node:net";
import { addAbortSignal, PassThrough } from "node:stream";
import type { AppContext } from "@freshet/components/app";
import type { ValuesOf } from "@freshet/graph/declared-parameters";
import { writeToAll } from "../../simple/ports.ts";
import { bindAddress, cannotListen, listenerOutputs } from "../listening.ts";
import type { SPEAD_RECEIVER } from "../parameters.ts";
import { Assembler } from "./assembler.ts";

type Values = ValuesOf<typeof SPEAD_RECEIVER>;

/** The stop packet can overtake the last data. */
const LINGER_MS = 200;
/** UDP cannot slow the sender down, so slow outputs may fall this far behind, and one heap more. */
const MOST_BACKLOG_BYTES = 2 ** 28;

export async function receive(context: AppContext<Values>): Promise<void> {
  const outputs = listenerOutputs(context);
  const assembler = new Assembler(context.values);
  const backlog = addAbortSignal(context.signal, new PassThrough());
  const stopListening = collect(context.values, assembler, backlog);
  try {
    for await (const bytes of backlog) await writeToAll(outputs, bytes);
  } finally {
    stopListening();
    await appendFile(context.logFiles().stderr, summary(assembler));
  }
}

/** Feeds `backlog` from the socket, and ends or fails it. Gives the function that closes the socket. */
function collect(values: Values, assembler: Assembler, backlog: PassThrough): () => void {
  const { host, port, timeout } = values;
  const socket = createSocket({ type: isIPv6(host) ? "udp6" : "udp4", recvBufferSize: values.socketBufferSize });
  const fail = (message: string): unknown => backlog.destroy(new Error(message));
  const giveUp = (): unknown => fail(`Nothing arrived at ${host}:${port} for ${timeout} s, and no end of stream.`);
  const silence = timeout > 0 ? setTimeout(giveUp, timeout * 1000) : undefined;
  let linger: NodeJS.Timeout | undefined;

  function pass(ready: Buffer[]): void {
    if (assembler.incompleteHeaps > 0 && values.incompleteHeaps === "fail") {
      fail("A heap was incomplete. Raise socketBufferSize or maxHeaps, or slow the sender down.");
    } else if (ready.length > 0 && backlog.writableLength > MOST_BACKLOG_BYTES) {
      fail("The outputs take data more slowly than it arrives. Slow the sender down, or write to faster storage.");
    } else {
      for (const value of ready) backlog.write(value);
    }
  }
  function finish(): void {
    pass(assembler.finish());
    backlog.end();
  }

  socket.on("error", (error) => backlog.destroy(cannotListen(host, port, error)));
  socket.on("message", (datagram) => {
    if (!backlog.writable) return;
    silence?.refresh();
    pass(assembler.accept(datagram));
    if (!assembler.stopped) return;
    clearTimeout(silence);
    // A turn of the event loop after the timer reads what is waiting in the socket, however busy the agent was.
    linger ??= setTimeout(() => setImmediate(finish), LINGER_MS);
  });
  socket.bind(port, bindAddress(host));
  return () => {
    clearTimeout(silence);
    clearTimeout(linger);
    socket.close();
  };
}

function summary({ completeHeaps, incompleteHeaps, ignored }: Assembler): string {
  const lines = [...ignored].map(([reason, count]) => `datagrams ignored as ${reason}: ${count}\n`);
  return `complete heaps: ${completeHeaps}\nincomplete heaps: ${incompleteHeaps}\n${lines.join("")}`;
}
