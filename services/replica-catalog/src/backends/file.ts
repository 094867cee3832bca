import { readFile, stat } from "node:fs/promises";
import { isDeepStrictEqual } from "node:util";
import type { Replica } from "@freshet/api/replica_catalog";
import { checkFileSize } from "@freshet/input/files";
import { hasErrorCode, inputError, messageOf } from "@freshet/input/problems";
import { decodeText } from "@freshet/input/text";
import { type Catalog, readOnly } from "../catalog.ts";
import type { FileConfig } from "../config.ts";
import { loadFormat, recogniseFormat } from "../formats/choose-format.ts";
import type { Source } from "../formats/format.ts";
import { identityOf, selectedBy } from "../replica.ts";
import { replaceFile, unlessMissing, withLock } from "../safe-files.ts";
import { readingFrom, Snapshot } from "./memory.ts";

export async function parseCatalog(content: Uint8Array | string, source: Source): Promise<Snapshot> {
  const text = decodeText(typeof content === "string" ? Buffer.from(content) : content, source.file);
  return new Snapshot((await loadFormat(recogniseFormat(text, source.file))).read(text, source));
}

/** Turns what the system says of a file into advice. */
export function explaining<T>(file: string, work: Promise<T>): Promise<T> {
  return work.catch((error) => {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    const reason = hasErrorCode(error, "ENOENT") ? "there is no such file or folder" : messageOf(error);
    throw inputError(reason, "Check the replica catalog's path, and that you may use it.", { file });
  });
}

/** A catalog file, text or YAML. It is read again whenever it has changed, and each change is written at once. */
export function fileCatalog({ path, create, readOnly: isReadOnly, variables = process.env }: FileConfig): Catalog {
  const source = { file: path, variables };
  const ifThere = <T>(attempt: Promise<T>): Promise<T | undefined> => (create ? unlessMissing(attempt) : attempt);
  let cached: { version: string; snapshot: Snapshot } | undefined;

  async function bytes(): Promise<Uint8Array> {
    const size = (await ifThere(stat(path)))?.size ?? 0;
    checkFileSize(size, path, "Split it, and import the parts into the database.");
    return (await ifThere(readFile(path))) ?? new Uint8Array();
  }

  async function current(): Promise<Snapshot> {
    const stats = await ifThere(stat(path, { bigint: true }));
    // A pipe can be read only once.
    const version = stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.ctimeNs}` : "";
    if (cached?.version !== version) cached = { version, snapshot: await parseCatalog(await bytes(), source) };
    return cached.snapshot;
  }

  function rewrite(plan: (entries: Replica[]) => Edit): Promise<number> {
    const locked = withLock(path, async (checkLock) => {
      const text = decodeText(await bytes(), path);
      const format = await loadFormat(recogniseFormat(text, path));
      const { change, added, count } = plan(new Snapshot(format.read(text, source)).entries);
      if (count > 0) await replaceFile(path, format.edit(text, source, change, added), checkLock);
      cached = undefined;
      return count;
    });
    return explaining(path, locked);
  }

  const reading = readingFrom(() => explaining(path, current()));
  if (isReadOnly) return { ...reading, ...readOnly(path) };
  return {
    ...reading,
    writable: true,
    async insert(replicas) {
      await rewrite((entries) => insertion(entries, replicas));
    },
    remove: (selectors) => rewrite((entries) => removal(entries.filter(selectedBy(selectors)))),
  };
}

interface Edit {
  change(entry: Replica): Replica | undefined;
  added: Replica[];
  /** The entries that differ afterwards. */
  count: number;
}

function insertion(entries: readonly Replica[], replicas: readonly Replica[]): Edit {
  const known = new Map(entries.map((entry) => [identityOf(entry), entry.attributes]));
  const news = replicas.filter((replica) => !isDeepStrictEqual(known.get(identityOf(replica)), replica.attributes));
  const byIdentity = new Map(news.map((replica) => [identityOf(replica), replica]));
  return {
    change: (entry) => byIdentity.get(identityOf(entry)) ?? entry,
    added: news.filter((replica) => !known.has(identityOf(replica))),
    count: news.length,
  };
}

function removal(entries: readonly Replica[]): Edit {
  const gone = new Set(entries.map(identityOf));
  return { change: (entry) => (gone.has(identityOf(entry)) ? undefined : entry), added: [], count: gone.size };
}
