import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { openPostgres } from "@freshet/db/postgres";
import { installedPath } from "@freshet/installation/paths";
import { freshet } from "@freshet/test/cli";
import { expect, it, onTestFinished } from "vitest";
import { serveHttp } from "../support/http-server.ts";
import { MOTO, startMoto } from "../support/moto.ts";
import { startNgas } from "../support/ngas.ts";
import { startPostgres } from "../support/postgres.ts";
import { runGraph } from "../support/run.ts";
import { app, CLASSES, data, file } from "../support/specs.ts";
import { SSHD, startSshd } from "../support/sshd.ts";

const RETRIEVE = "dlg.apps.simple.UrlRetrieveApp";
const NGAS = "dlg.data.drops.ngas.NgasDROP";

it("runs the example plug-in", async () => {
  const args = ["--plugin", installedPath("examples/plugin/words.mjs")];
  const run = await runGraph(installedPath("examples/plugin/graph.json"), { args });
  expect([run.code, run.text("top")]).toEqual([0, "3 the\n2 river\n"]);
  expect(String(gunzipSync(readFileSync(join(run.cwd, "top-words.gz"))))).toBe("3 the\n2 river\n");
  const unaided = await freshet(["cat", run.report.session, "top"], { cwd: run.cwd });
  expect(unaided).toMatchObject({ code: 2, stderr: expect.stringContaining("Name its module with --plugin") });
});

it.skipIf(!MOTO || !SSHD)("passes data through HTTP, S3, NGAS, SSH and PostgreSQL", async () => {
  const servers = await Promise.all([startMoto(), startSshd(), startPostgres()]);
  onTestFinished(async () => void (await Promise.all(servers.map((server) => server.stop()))));
  const [moto, sshd, postgres] = servers;
  const database = openPostgres(postgres.url);
  await database.orm.execute("create table readings (n int, site text)").finally(() => database.close());
  const ngas = await startNgas();
  const web = await serveHttp((_, response) => response.end("123456789"));
  const rows = await serveHttp((_, response) => response.end('{"n": 1}'));
  const { port: remotePort, user: remoteUser, keyFile: pkeyPath, knownHostsFile } = sshd;
  const login = { remoteHost: "127.0.0.1", remotePort, remoteUser, pkeyPath, knownHostsFile, remotePath: "sent" };
  const table = { dbtable: "readings", dbparams: { dsn: postgres.url }, vals: { site: "north" } };

  const run = await runGraph(
    [
      app("download", RETRIEVE, { url: web.url, outputs: ["object", "stream"] }),
      data("stream"),
      app("sumStream", "dlg.apps.crc.CRCStreamApp", { streamingInputs: ["stream"], outputs: ["streamSum"] }),
      data("streamSum"),
      data("object", "dlg.data.drops.s3_drop.S3DROP", { Bucket: "maps", endpoint_url: moto.endpoint }),
      app("copy", CLASSES.copy, { inputs: ["object"], outputs: ["archived"] }),
      data("archived", NGAS, ngas.params),
      app("send", "dlg.apps.scp.ScpApp", { ...login, inputs: ["archived"], outputs: ["sent"] }),
      data("sent", CLASSES.null),
      app("fetch", "dlg.apps.scp.ScpApp", { ...login, inputs: ["sent"], outputs: ["fetched"] }),
      file("fetched"),
      app("sum", "dlg.apps.crc.CRCApp", { inputs: ["fetched"], outputs: ["fileSum"] }),
      data("fileSum"),
      app("keep", "dlg.apps.archiving.NgasArchivingApp", { ...ngas.params, inputs: ["fileSum"] }),
      app("rows", RETRIEVE, { url: rows.url, outputs: ["table"] }),
      data("table", "dlg.data.drops.rdbms.RDBMSDrop", table),
      app("select", CLASSES.copy, { inputs: ["table"], outputs: ["selected"] }),
      file("selected"),
      data("absent", NGAS, ngas.params),
    ],
    { env: moto.env },
  );

  const failed = run.report.drops.filter(({ status }) => status !== "COMPLETED");
  expect(failed).toMatchObject([{ oid: "absent", error: expect.stringMatching(/ngas:.*absent does not exist/) }]);
  expect([run.text("streamSum"), String(ngas.files.get("fileSum")?.[0].content)]).toEqual(["3808858755", "3808858755"]);
  expect([run.text("selected"), run.text("table")]).toEqual(Array(2).fill('[{"n":1,"site":"north"}]\n'));
});
