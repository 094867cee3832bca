import { type Component, defineApp } from "@freshet/components/component";
import { NGAS_SERVER } from "@freshet/transfer/ngas/parameters";
import { daliugeApp } from "../class-names.ts";
import { ARCHIVE_COPY, SCP, SOCKET_LISTENER, SPEAD_RECEIVER, URL_RETRIEVE } from "./parameters.ts";
import { UPLOAD_SCHEMES } from "./transfer/by-url.ts";

export const NETWORK_APPS: Component[] = [
  defineApp({
    ...daliugeApp("socket_listener.SocketListenerApp", "dlg.apps.socket_listener.SocketListener"),
    summary: "Accepts one TCP connection and writes what arrives to every output, until the client closes.",
    parameters: SOCKET_LISTENER,
    effects: () => "it listens on a port",
    waits: true,
    load: async () => ({ run: (await import("./socket-listener.ts")).listen }),
  }),
  defineApp({
    ...daliugeApp("spead_receiver.SpeadReceiverApp"),
    summary: "Receives a SPEAD stream over UDP and writes one item of each heap to every output.",
    parameters: SPEAD_RECEIVER,
    effects: () => "it listens on a port",
    waits: true,
    load: async () => ({ run: (await import("./spead/receiver.ts")).receive }),
  }),
  defineApp({
    ...daliugeApp("scp.ScpApp"),
    summary: "Copies a file or a directory to or from another host over SSH.",
    parameters: SCP,
    effects: () => "it copies to or from another host",
    check: ({ values }) =>
      (values.remoteHost === undefined) === (values.remotePath === undefined)
        ? []
        : [{ message: "remoteHost and remotePath belong together", remedy: "Set both, or neither." }],
    load: async () => ({ run: (await import("./scp-app.ts")).copy }),
  }),
  defineApp({
    ...daliugeApp("simple.UrlRetrieveApp"),
    summary: "Copies what an HTTP, HTTPS or data URL points to into every output.",
    parameters: URL_RETRIEVE,
    effects: () => "it downloads",
    async load(host) {
      const { retrieve } = await import("./url-retrieve.ts");
      return { run: (context) => retrieve(context, host) };
    },
  }),
  defineApp({
    ...daliugeApp("crc.CRCApp"),
    summary: "Writes the CRC32C of its input as a decimal number.",
    parameters: {},
    load: async () => ({ run: (await import("./crc.ts")).writeChecksum }),
  }),
  defineApp({
    ...daliugeApp("crc.CRCStreamApp"),
    summary: "Writes the CRC32C of its streaming input as a decimal number, reading while the producer writes.",
    parameters: {},
    streaming: true,
    load: async () => ({ run: (await import("./crc.ts")).writeChecksum }),
  }),
  defineApp({
    ...daliugeApp("archiving.ExternalStoreApp"),
    summary: "Stores a copy of its input at an S3 or SSH URL.",
    parameters: ARCHIVE_COPY,
    effects: () => "it writes to an external store",
    check: ({ values }) =>
      UPLOAD_SCHEMES.some((scheme) => values.url.toLowerCase().startsWith(`${scheme}://`))
        ? []
        : [{ message: `nothing can be stored at ${values.url}`, remedy: "Set url to an s3:// or scp:// URL." }],
    load: async () => (await import("./archiving.ts")).urlArchiving,
  }),
  defineApp({
    ...daliugeApp("archiving.NgasArchivingApp"),
    summary: "Archives its input in an NGAS server.",
    parameters: NGAS_SERVER,
    effects: () => "it writes to an external store",
    load: async () => (await import("./archiving.ts")).ngasArchiving,
  }),
];
