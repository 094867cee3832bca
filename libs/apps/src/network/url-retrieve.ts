import type { AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { UrlReader } from "@freshet/components/url-reader";
import type { ValuesOf } from "@freshet/graph/declared-parameters";
import { detailsOf } from "@freshet/rpc/errors";
import { httpDownload } from "@freshet/transfer/http/client";
import { valueAtPort, writeToAll } from "../simple/ports.ts";
import { byteOutputs } from "./links.ts";
import type { URL_RETRIEVE } from "./parameters.ts";

type Context = AppContext<ValuesOf<typeof URL_RETRIEVE>>;

export async function retrieve(context: Context, host: Host): Promise<void> {
  const outputs = byteOutputs(context);
  const sent = await valueAtPort(context, "url");
  const url = sent ?? context.values.url;
  if (typeof url !== "string") throw new Error("There is no URL. Set url, or send text to the port url.");
  for await (const chunk of await open(url.trim(), url === sent, context, host)) await writeToAll(outputs, chunk);
}

/** A URL that arrived as data is not trusted with the host's files, its other sessions or its AWS credentials. */
async function open(url: string, isData: boolean, context: Context, host: Host): Promise<AsyncIterable<Uint8Array>> {
  const { signal, session, values } = context;
  if (/^https?:|^[^:]*$/i.test(url)) return httpDownload(url, { signal, timeoutSeconds: values.timeout });
  if (/^s3s?:/i.test(url) && !isData) {
    const [{ s3Download }, { s3ObjectAt }] = await Promise.all([
      import("@freshet/transfer/s3/objects"),
      import("@freshet/transfer/s3/url"),
    ]);
    return s3Download(s3ObjectAt(url), signal);
  }
  try {
    return (await host.shared(UrlReader).read(url, signal, isData ? session : undefined)).chunks;
  } catch (error) {
    throw new Error(detailsOf(error), { cause: error });
  }
}
