import { setImmediate as nextTurn } from "node:timers/promises";
import type { DropProvenance, ProvenanceServiceImplementation } from "@freshet/api/provenance";
import type { Database } from "@freshet/db/database";
import { parametersJson } from "@freshet/graph/defining-parameters";
import { nameOf, templateOf } from "@freshet/graph/graph";
import { firstThatFit, inMessages } from "@freshet/graph/message-size";
import { hasEnded } from "@freshet/graph/states";
import { ServerError, Status } from "@freshet/rpc/errors";
import { mapEach } from "@freshet/rpc/streams";
import { prunePlans } from "../plans.ts";
import type { SessionView } from "../session-view.ts";
import type { Sessions } from "../sessions.ts";
import { attemptsOf, dataHashOf } from "./attempts.ts";
import { compareOutcomes } from "./compare.ts";
import { Outcome } from "./outcome.ts";
import { type Signed, sign } from "./signatures.ts";
import { persistentDrops, userPathsOf } from "./user-paths.ts";

export function provenanceService(database: Database, sessions: Sessions): ProvenanceServiceImplementation {
  const signings = new WeakMap<SessionView, { version: number; signed: Promise<Signed> }>();

  function signed(view: SessionView): Promise<Signed> {
    let signing = signings.get(view);
    if (signing?.version !== view.version) {
      signing = { version: view.version, signed: sign(new Outcome(view)) };
      signings.set(view, signing);
    }
    return signing.signed;
  }

  return {
    prunePlans: async ({ createdBefore, dryRun }) => ({ ids: await prunePlans(database, createdBefore, dryRun) }),

    async getSignatures({ session }) {
      const { row, view } = await sessions.view(session);
      return { signatures: (await signed(view)).session, final: hasEnded(row.state) };
    },

    async *readProvenance({ session, drops: wanted, brief }) {
      const { view } = await sessions.view(session);
      const unknown = wanted.find((drop) => drop >= view.graph.oids.length);
      if (unknown !== undefined) throw new ServerError(Status.NOT_FOUND, `session ${session} has no drop ${unknown}`);
      const describe = describer(view, await signed(view), brief);
      for (const drops of inMessages(mapEach(wanted.length > 0 ? wanted : view.graph.oids.keys(), describe))) {
        yield { drops };
        await nextTurn();
      }
    },

    async compareSessions(request) {
      const [{ view: a }, { view: b }] = await Promise.all(
        [request.first, request.second].map((id) => sessions.view(id)),
      );
      const outcomes = [new Outcome(a), new Outcome(b)] as const;
      const [{ session: first }, { session: second }] = await Promise.all([signed(a), signed(b)]);
      const comparison = await compareOutcomes(...outcomes, first.signature === second.signature);
      return { first, second, ...comparison, origins: firstThatFit(comparison.origins) };
    },

    async *listUserPaths({ session }) {
      const { view } = await sessions.view(session);
      yield { persistentDrops: persistentDrops(session, view) };
      for (const paths of inMessages(userPathsOf(session, view))) yield { paths };
    },
  };
}

function describer(view: SessionView, signed: Signed, brief: boolean): (drop: number) => DropProvenance {
  const { graph, ledger } = view;
  const parameters = new Map<number, string>();
  return (drop) => {
    const template = templateOf(graph, drop);
    const detailed = template.isApp && !brief;
    const key = graph.templateOf[drop];
    if (detailed && !parameters.has(key)) parameters.set(key, parametersJson(template));
    const content = ledger.contentOf(drop);
    return {
      index: drop,
      oid: graph.oids[drop],
      name: nameOf(graph, drop),
      isApp: template.isApp,
      dropclass: template.dropclass,
      signatures: signed.of(drop),
      state: ledger.table.stateOf(drop),
      command: ledger.table.details.get(drop)?.command ?? "",
      dataHash: dataHashOf(content),
      parametersJson: parameters.get(key) ?? "",
      attempts: detailed ? attemptsOf(view, drop) : [],
      content,
      node: ledger.nodeOf(drop),
    };
  };
}
