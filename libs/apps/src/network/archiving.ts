import { appendFile } from "node:fs/promises";
import type { App, AppContext, Input } from "@freshet/components/app";
import type { ValuesOf } from "@freshet/graph/declared-parameters";
import type { NgasValues } from "@freshet/transfer/ngas/parameters";
import { refuseDirectory, soleInput } from "./links.ts";
import type { ARCHIVE_COPY } from "./parameters.ts";
import { uploadUrl } from "./transfer/by-url.ts";

/** An app that keeps its one input outside the run, and so has no outputs. `store` says where it went. */
function externalStoreApp<Values>(store: (input: Input, context: AppContext<Values>) => Promise<string>): App<Values> {
  return {
    async run(context) {
      const output = context.outputs.find(({ storage }) => storage !== "null");
      if (output) throw new Error(`An archiving app writes no output. Remove the link to "${output.name}".`);
      const input = soleInput(context);
      refuseDirectory(input);
      await appendFile(context.logFiles().stdout, `stored at ${await store(input, context)}\n`);
    },
  };
}

export const urlArchiving = externalStoreApp<ValuesOf<typeof ARCHIVE_COPY>>(async (input, { values, signal }) => {
  const url = values.url.endsWith("/") ? values.url + input.oid : values.url;
  await uploadUrl(await input.asFile(), url, { signal });
  return url;
});

export const ngasArchiving = externalStoreApp<NgasValues>(async (input, { values, signal }) => {
  const { archive, fileIdOf, ngasUrl } = await import("@freshet/transfer/ngas/client");
  return ngasUrl(values, await archive(values, fileIdOf(values, input.oid), await input.asFile(), signal));
});
