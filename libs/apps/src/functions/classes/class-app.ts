import { DropState } from "@freshet/api/graph";
import type { App, AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { uidOf } from "@freshet/graph/params";
import { Digest } from "@freshet/transfer/checksum";
import { factsOf, linkAnswers } from "../link-answers.ts";
import { classCode } from "../python-code.ts";
import { PythonPool, type Task } from "../python-pool.ts";
import type { TaskLink } from "../python-worker.ts";
import { Neighbours } from "./neighbours.ts";
import { StreamEvents } from "./stream-events.ts";

/** Runs users' subclasses of DALiuGE's apps. assets/python/freshet_worker/classes.py is the other half. */
export function classApp(host: Host): App {
  const pool = host.shared(PythonPool);
  const neighbours = new Neighbours(host);
  return {
    prepare: async () => pool.refresh(),
    code: (context) => classCode(context, host),
    run: (context) => pool.run(context, taskOf(context, host), classAnswers(context, neighbours)),
  };
}

function taskOf(context: AppContext, host: Host): Task {
  const { dropclass, name, inputs, streamingInputs, outputs } = context;
  return {
    task: "class",
    dropclass,
    name,
    host: host.settings.name,
    uids: Object.fromEntries([...inputs, ...streamingInputs, ...outputs].map((drop) => [drop.oid, uidOf(drop)])),
    inputStates:
      context.inputStates?.() ?? inputs.map(({ completed }) => (completed ? DropState.COMPLETED : DropState.SKIPPED)),
    streams: streamingInputs.map(({ oid, port, storage }) => [oid, port, storage]),
    streamedOutputs: outputs.map(({ isStreamed }) => isStreamed ?? null),
  };
}

function classAnswers(context: AppContext, neighbours: Neighbours): TaskLink["answer"] {
  const aboutLinks = linkAnswers(context);
  // They are followed at once, so that a producer finds its reader while Python still imports the class.
  const events = new StreamEvents(context.streamingInputs);
  let chunk: Uint8Array | undefined;
  let digest = new Digest();
  return async (question, blob) => {
    const { ask, index, oid = "" } = question;
    switch (ask) {
      case "nextEvent": {
        const event = await events.next();
        chunk = event?.chunk;
        return event && { stream: event.stream, ended: chunk === undefined };
      }
      case "chunk":
        return chunk;
      case "stream":
        return factsOf(context.streamingInputs[index]);
      case "streamFile":
        return context.streamingInputs[index].path;
      case "write":
        // A copy, or a small write would keep the whole of the socket's buffer alive.
        return context.outputs[index].write(Buffer.from(blob));
      case "checksum":
        // Here the index is where in the drop the bytes start.
        if (index === 0) digest = new Digest();
        await digest.add(blob);
        return digest.checksum;
      case "describe":
        return neighbours.describe(context, oid);
      default:
        return aboutLinks(question, blob);
    }
  };
}
