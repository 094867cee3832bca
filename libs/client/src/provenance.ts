import {
  type CompareSessionsResponse,
  type DropProvenance,
  ProvenanceServiceDefinition,
  type ReadProvenanceRequest,
  type Signatures,
} from "@freshet/api/provenance";
import { collect } from "@freshet/rpc/streams";
import type { FreshetClient } from "./client.ts";

/** DALiuGE's number for "recompute and reproduce together". */
const REPLICATE_COMP = "7";

export interface SessionSignatures extends Signatures {
  /** The session has ended, so they change only if it is resumed. */
  final: boolean;
}

export async function signaturesOf(client: FreshetClient, session: string): Promise<SessionSignatures> {
  const { signatures, final } = await client.connect(ProvenanceServiceDefinition).getSignatures({ session });
  return { ...(signatures as Signatures), final };
}

/** The provenance of a session's drops, or of those with the given indexes, a page at a time. */
export async function* provenancePages(
  client: FreshetClient,
  session: string,
  options: Partial<Omit<ReadProvenanceRequest, "session">> = {},
): AsyncGenerator<DropProvenance[]> {
  const pages = client.connect(ProvenanceServiceDefinition).readProvenance({ ...options, session });
  for await (const { drops } of pages) yield drops;
}

/** The provenance of the drops with these indexes, in their order. */
export async function provenanceOf(client: FreshetClient, session: string, drops: number[]): Promise<DropProvenance[]> {
  return drops.length === 0 ? [] : (await collect(provenancePages(client, session, { drops }))).flat();
}

/** Whether two sessions did the same and made the same, and where they first part. */
export function compare(client: FreshetClient, first: string, second: string): Promise<CompareSessionsResponse> {
  return client.connect(ProvenanceServiceDefinition).compareSessions({ first, second });
}

/** What DALiuGE's `generate_recompute_data` tells of a drop. */
export function recomputeData({ state, command }: DropProvenance): { status: number; command?: string } {
  return command === "" ? { status: state } : { status: state, command };
}

/** What DALiuGE's `generate_reproduce_data` tells of a drop. */
export function reproduceData({ dataHash }: DropProvenance): { data_hash?: string } {
  return dataHash === "" ? {} : { data_hash: dataHash };
}

/** The `reprodata` of a drop spec, in DALiuGE's layout but with Freshet's hashes. */
export function dropReprodata(drop: DropProvenance): object {
  const rg_data = { ...recomputeData(drop), ...reproduceData(drop) };
  return { rmode: REPLICATE_COMP, rg_data, rg_blockhash: drop.signatures?.signature };
}

/** The `reprodata` of a whole graph, likewise. */
export function graphReprodata({ signature }: Signatures): object {
  return { rmode: REPLICATE_COMP, meta_data: { hashing_alg: "sha256" }, signature };
}
