import { buffer } from "node:stream/consumers";
import type { Replica } from "@freshet/api/replica_catalog";
import { Replicas } from "@freshet/client/replicas";
import { inputError } from "@freshet/input/problems";
import { decodeText } from "@freshet/input/text";
import { explaining } from "@freshet/replica-catalog/backends/file";
import { type FormatName, formatByName, loadFormat } from "@freshet/replica-catalog/formats/choose-format";
import { formatLines } from "@freshet/replica-catalog/formats/text";
import { firstOfEach } from "@freshet/replica-catalog/replica";
import { replaceFile } from "@freshet/replica-catalog/safe-files";
import { collect } from "@freshet/rpc/streams";
import { printable } from "../formatting.ts";
import { print, printJson } from "../output.ts";
import { localCatalog } from "./local-catalog.ts";
import { type CatalogFlags, catalogAt, withCatalog } from "./sources.ts";

interface Flags extends CatalogFlags {
  json?: boolean;
  site?: string;
}

interface ConstraintFlags extends Flags {
  where?: string[];
  regex?: boolean;
}

function withReplicas<T>(flags: Flags, work: (replicas: Replicas) => Promise<T>, { create = false } = {}): Promise<T> {
  return withCatalog(flags, (client) => work(new Replicas(client)), { create });
}

function splitPair(pair: string): [string, string] {
  const at = pair.indexOf("=");
  if (at > 0) return [pair.slice(0, at), pair.slice(at + 1)];
  throw inputError(`"${pair}" is not an attribute`, "Write key=value, and quote a name that has spaces.");
}

/** The names given, with those on standard input in place of `-`. */
async function namesOf(given: string[]): Promise<string[]> {
  if (!given.includes("-")) return given;
  const piped = decodeText(await buffer(process.stdin), "standard input")
    .split(/\r\n?|\n/)
    .filter(Boolean);
  return given.flatMap((name) => (name === "-" ? piped : name));
}

/** A pipe gets the text as it is, and a terminal nothing that it would act on. */
function show(text: string): Promise<void> {
  return print(process.stdout.isTTY ? printable(text) : text);
}

function showCount(verb: string, count: number, { json }: Flags): Promise<void> {
  return json ? printJson({ count }) : print(`${verb} ${count} ${count === 1 ? "replica" : "replicas"}\n`);
}

async function* asJson(pages: AsyncIterable<unknown[]> | unknown[][]): AsyncGenerator<string> {
  let separator = "";
  yield "[";
  for await (const page of pages) {
    if (page.length === 0) continue;
    yield separator + page.map((item) => `\n  ${JSON.stringify(item)}`).join(",");
    separator = ",";
  }
  yield separator ? "\n]\n" : "]\n";
}

async function showPages<T>(
  pages: AsyncIterable<T[]> | T[][],
  asText: (page: T[]) => string,
  { json }: Flags,
): Promise<void> {
  if (json) for await (const text of asJson(pages)) await print(text);
  else for await (const page of pages) await show(asText(page));
}

function matches(
  replicas: Replicas,
  { where = [], regex }: ConstraintFlags,
  pattern?: string,
): AsyncIterable<Replica[]> {
  const constraints = Object.fromEntries([
    ...where.map(splitPair),
    ...(pattern === undefined ? [] : [["lfn", pattern]]),
  ]);
  const onIgnoredKey = (key: string): void =>
    console.error(`warning: no entry has the attribute "${key}", so it is ignored`);
  return replicas.find(constraints, { regex, onIgnoredKey });
}

export async function insert(lfn: string, pfn: string, pairs: string[], flags: Flags): Promise<void> {
  const attributes = Object.fromEntries(pairs.map(splitPair));
  const site = flags.site ?? attributes.site ?? attributes.pool ?? "local";
  const count = await withReplicas(flags, (replicas) => replicas.insert([{ lfn, pfn, site, attributes }]), {
    create: true,
  });
  await showCount("inserted", count, flags);
}

export async function lookup(lfns: string[], flags: Flags): Promise<void> {
  const names = await namesOf(lfns);
  const found = await withReplicas(flags, (replicas) => replicas.lookup(names, { site: flags.site }));
  await showPages([[...found.values()].flat()], formatLines, flags);
  for (const [lfn, copies] of found) {
    if (copies.length > 0) continue;
    console.error(
      `freshet: no replica of ${JSON.stringify(lfn)}${flags.site === undefined ? "" : ` at ${flags.site}`}`,
    );
    process.exitCode = 1;
  }
}

export function list(pattern: string | undefined, flags: ConstraintFlags & { long?: boolean }): Promise<void> {
  async function* names(replicas: Replicas): AsyncGenerator<string[]> {
    if (!flags.where) return yield* replicas.list(pattern, flags);
    const isNew = firstOfEach((lfn: string) => lfn);
    for await (const page of matches(replicas, flags, pattern)) yield page.map(({ lfn }) => lfn).filter(isNew);
  }
  return withReplicas(flags, (replicas) =>
    flags.long
      ? showPages(matches(replicas, flags, pattern), formatLines, flags)
      : showPages(names(replicas), (page) => page.map((lfn) => `${lfn}\n`).join(""), flags),
  );
}

export async function deleteCopy(lfn: string, pfn: string, pairs: string[], flags: Flags): Promise<void> {
  const copy = { lfn, pfn, site: flags.site, attributes: Object.fromEntries(pairs.map(splitPair)) };
  await showCount(
    "deleted",
    await withReplicas(flags, (replicas) => replicas.delete([copy], { matchAttributes: true })),
    flags,
  );
}

export async function remove(lfns: string[], flags: Flags & { attribute?: string; all?: boolean }): Promise<void> {
  const pair = flags.site === undefined ? flags.attribute : `site=${flags.site}`;
  if (Boolean(flags.all) === (lfns.length > 0 || pair !== undefined)) {
    throw inputError("it is not clear what to remove", "Give names, --site or --attribute; or --all alone.");
  }
  const [name, value] = pair === undefined ? [] : splitPair(pair);
  const attribute = name === undefined || value === undefined ? undefined : { name, value };
  const names = await namesOf(lfns);
  const count = await withReplicas(flags, (replicas) => {
    if (lfns.length > 0) return replicas.remove(names, attribute);
    return attribute ? replicas.removeByAttribute(attribute.name, attribute.value) : replicas.clear();
  });
  await showCount("removed", count, flags);
}

export async function importEntries(
  source: string,
  flags: Flags & { urlPrefix?: string; flat?: boolean },
): Promise<void> {
  const { site, urlPrefix, flat } = flags;
  const found = await catalogAt(source);
  const config = found.type === "directory" ? { ...found, site, urlPrefix, flat } : found;
  // All of it is read first, so that a bad source changes nothing.
  const entries = (await collect(new Replicas(localCatalog(config)).find())).flat();
  const replicas = entries.map((entry) => (entry.site || !site ? entry : { ...entry, site }));
  const count = await withCatalog(
    flags,
    // A file is written once, not once for each batch.
    async (client, { type }) =>
      type === "file" ? (await client.insertReplicas({ replicas })).count : new Replicas(client).insert(replicas),
    { create: true },
  );
  await showCount("imported", count, flags);
}

export async function exportEntries(
  file: string | undefined,
  flags: ConstraintFlags & { format?: FormatName },
): Promise<void> {
  const format = await loadFormat(flags.format ?? formatByName(file ?? ""));
  await withReplicas(flags, async (replicas) => {
    const pages = matches(replicas, flags);
    const pieces = flags.json ? asJson(pages) : format.write(pages);
    if (file !== undefined && file !== "-") return explaining(file, replaceFile(file, pieces));
    for await (const piece of pieces) await show(piece);
  });
}
