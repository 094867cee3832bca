import type { DataUse, DropProvenance } from "@freshet/api/provenance";
import type { FreshetClient } from "@freshet/client/client";
import { provenanceOf, signaturesOf } from "@freshet/client/provenance";
import { resultsOf } from "@freshet/client/results";
import type { DropProvenanceView, SessionProvenance } from "./model.ts";

const MOST_RESULTS = 100;
const MOST_USES = 12;
const PARAMETER_CHARACTERS = 2_048;

export async function sessionProvenance(client: FreshetClient, session: string): Promise<SessionProvenance> {
  const signatures = await signaturesOf(client, session);
  const found = await resultsOf(client, session, MOST_RESULTS + 1);
  const indexes = found.slice(0, MOST_RESULTS).map(({ index }) => index);
  const results = (await provenanceOf(client, session, indexes)).map(({ index, oid, name, dataHash, signatures }) => ({
    index,
    oid,
    name,
    dataHash,
    signature: signatures?.signature ?? "",
  }));
  return { ...signatures, results, hasMore: found.length > MOST_RESULTS };
}

function firstUses(uses: DataUse[] = [], omitted = 0): DropProvenanceView["read"] {
  return {
    uses: uses
      .slice(0, MOST_USES)
      .map(({ index, oid, content }) => ({ index, oid, size: content?.size, checksum: content?.checksum })),
    more: omitted + Math.max(0, uses.length - MOST_USES),
  };
}

export function provenanceView({ signatures, dataHash, parametersJson, attempts }: DropProvenance): DropProvenanceView {
  const latest = attempts.at(-1);
  const parameters = parametersJson === "{}" ? "" : parametersJson;
  return {
    signature: signatures?.signature ?? "",
    dataHash,
    parameters: { text: parameters.slice(0, PARAMETER_CHARACTERS), partial: parameters.length > PARAMETER_CHARACTERS },
    read: firstUses(latest?.inputs, latest?.omittedInputs),
    wrote: firstUses(latest?.outputs, latest?.omittedOutputs),
  };
}
