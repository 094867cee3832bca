import { DropState } from "@freshet/api/graph";
import type { AttemptProvenance, DataUse } from "@freshet/api/provenance";
import type { Attempt, Content } from "@freshet/api/session";
import { isApp } from "@freshet/graph/graph";
import { firstThatFit, MOST_MESSAGE_BYTES, sizeAtMost } from "@freshet/graph/message-size";
import { degree, neighbours } from "@freshet/graph/topology";
import type { SessionView } from "../session-view.ts";
import type { AttemptSpan, Version } from "./history.ts";

const MOST_LINKS = 65_536;
/** Allows for hosts whose clocks differ. */
const CLOCK_SLACK_MS = 1_000;

/** An app's attempts, each with the contents that it read and wrote at the time. */
export function attemptsOf(view: SessionView, app: number): AttemptProvenance[] {
  const { upstream, downstream } = view.topology;
  const spans = spansOf(view, app);
  const attempts = view.ledger.attemptsOf(app);
  // An app comes in one message. Its command and parameters get a quarter of that, and its attempts share the rest.
  const room = (MOST_MESSAGE_BYTES * 0.75 - sizeAtMost(attempts)) / attempts.length;
  return attempts.map((attempt, at) => {
    const succeeded = attempt.state === DropState.COMPLETED;
    const read = usesOf(view, app, "upstream", (version) => wasRead(version, spans[at], attempt));
    const written = succeeded ? usesOf(view, app, "downstream", (version) => wasWritten(version, spans[at])) : [];
    const outputs = firstThatFit(written, room - Math.min(room / 2, sizeAtMost(read)));
    const inputs = firstThatFit(read, room - sizeAtMost(outputs));
    const omittedOutputs = succeeded ? degree(downstream, app) - outputs.length : 0;
    return { attempt, inputs, outputs, omittedInputs: degree(upstream, app) - inputs.length, omittedOutputs };
  });
}

/** Per finished app, what it read from those inputs that now hold something else. */
export function staleReads(view: SessionView): Map<number, Map<number, Content>> {
  const { graph, ledger, topology } = view;
  const stale = new Map<number, Map<number, Content>>();
  for (const data of ledger.history.remade) {
    const now = ledger.contentOf(data);
    for (const app of now ? neighbours(topology.downstream, data) : []) {
      if (!isApp(graph, app) || ledger.table.states[app] !== DropState.COMPLETED) continue;
      const span = spansOf(view, app).at(-1) as AttemptSpan;
      const read = versionsOf(view, data).find((version) => overlaps(version, span))?.content;
      if (read && !sameContent(read, now)) stale.set(app, (stale.get(app) ?? new Map()).set(data, read));
    }
  }
  return stale;
}

export function dataHashOf(content: Content | undefined): string {
  return content ? `crc32c:${content.checksum.toString(16).padStart(8, "0")}:${content.size}` : "";
}

function sameContent(a: Content, b: Content | undefined): boolean {
  return a.size === b?.size && a.checksum === b.checksum;
}

function overlaps(version: Version, span: AttemptSpan): boolean {
  return version.first <= span.endedIn && version.last >= span.first;
}

/** An app need not wait for all its inputs, and one that came after its end cannot have been read. */
function wasRead(version: Version, span: AttemptSpan, { endedAt }: Attempt): boolean {
  return overlaps(version, span) && (endedAt === 0 || version.completedAt <= endedAt + CLOCK_SLACK_MS);
}

/** An app that runs again for one lost output leaves its other outputs as they were. */
function wasWritten(version: Version, span: AttemptSpan): boolean {
  return version.first >= span.first && version.first <= span.last;
}

function spansOf({ ledger }: SessionView, app: number): AttemptSpan[] {
  return ledger.history.spansOf(app, ledger.table.states[app] === DropState.WRITING);
}

function versionsOf({ ledger }: SessionView, data: number): Version[] {
  return ledger.history.versionsOf(data, ledger.contentOf(data), ledger.endedAt[data]);
}

function usesOf(
  view: SessionView,
  app: number,
  direction: "upstream" | "downstream",
  applies: (version: Version) => boolean,
): DataUse[] {
  const { oids, ports, links } = view.graph;
  const side = view.topology[direction];
  const portOf = direction === "upstream" ? links.targetPort : links.sourcePort;
  return Array.from(neighbours(side, app).subarray(0, MOST_LINKS), (index, position) => {
    const content = versionsOf(view, index).find(applies)?.content;
    const port = ports[portOf[side.link[side.start[app] + position]]];
    const superseded = content !== undefined && !sameContent(content, view.ledger.contentOf(index));
    return { index, oid: oids[index], port, content, superseded };
  });
}
