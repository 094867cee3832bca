import { type Component, defineStore } from "@freshet/components/component";
import { NGAS_SERVER } from "@freshet/transfer/ngas/parameters";
import { RDBMS, S3 } from "./parameters.ts";

export const EXTERNAL_STORES: Component[] = [
  defineStore({
    dropclass: "dlg.data.drops.ngas.NgasDROP",
    aliases: ["dlg.data.ngas.NgasDROP", "dlg.drop.NgasDROP", "dfms.drop.NgasDROP"],
    summary: "A file in an NGAS archive.",
    parameters: NGAS_SERVER,
    load: async () => (await import("./ngas.ts")).ngasStore,
  }),
  defineStore({
    dropclass: "dlg.data.drops.s3_drop.S3DROP",
    aliases: ["dlg.data.s3_drop.S3DROP", "dlg.s3_drop.S3DROP", "dfms.s3_drop.S3DROP"],
    summary: "An object in Amazon S3 or a compatible store.",
    parameters: S3,
    check: ({ values }) => [
      ...(values.endpoint_url === undefined || /^https?:$/.test(URL.parse(values.endpoint_url)?.protocol ?? "")
        ? []
        : [{ message: "endpoint_url is not a URL", remedy: "Start it with https:// or http://." }]),
      ...((values.aws_access_key_id === undefined) === (values.aws_secret_access_key === undefined)
        ? []
        : [
            { message: "aws_access_key_id and aws_secret_access_key belong together", remedy: "Set both, or neither." },
          ]),
    ],
    load: async () => (await import("./s3.ts")).s3Store,
  }),
  defineStore({
    dropclass: "dlg.data.drops.rdbms.RDBMSDrop",
    aliases: ["dlg.data.rdbms.RDBMSDrop", "dlg.drop.RDBMSDrop", "dfms.drop.RDBMSDrop"],
    summary: "Rows of a PostgreSQL table. What is written is inserted; reading selects them as JSON.",
    parameters: RDBMS,
    check: async ({ values }) => (await import("./rdbms-table.ts")).tableFaults(values),
    load: async () => (await import("./rdbms.ts")).rdbmsStore,
  }),
];
