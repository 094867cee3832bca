import type { ExternalStore } from "@freshet/components/store";
import { archive, archivedSize, fileIdOf, ngasUrl, retrieve } from "@freshet/transfer/ngas/client";
import type { NgasValues } from "@freshet/transfer/ngas/parameters";

/** It has no `delete`: what is archived stays. */
export const ngasStore: ExternalStore<NgasValues> = {
  kind: "external",
  url: ({ values, oid }) => ngasUrl(values, fileIdOf(values, oid)),
  size: ({ values, oid }, signal) => archivedSize(values, fileIdOf(values, oid), signal),
  read: ({ values, oid }, signal) => retrieve(values, fileIdOf(values, oid), signal),
  async write({ values, oid }, file, signal) {
    const wanted = fileIdOf(values, oid);
    const given = await archive(values, wanted, file, signal);
    if (given !== wanted) {
      throw new Error(
        `NGAS archived "${wanted}" as "${given}", where the drop cannot find it. Set ngasFileId to that.`,
      );
    }
  },
};
