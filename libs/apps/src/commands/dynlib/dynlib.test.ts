import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { installedPath } from "@freshet/installation/paths";
import { AppSession } from "@freshet/test/app-context";
import { peerProgram, systemProgram } from "@freshet/test/peers";
import { isRunning } from "@freshet/test/processes";
import { describe, expect, it } from "vitest";
import { COMMAND_APPS } from "../components.ts";

const OUR_HEADERS = installedPath("services/node-agent/assets/include");

const LIBRARY = String.raw`
#include <ctype.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include "dlg_app.h"

static int is(dlg_app_info *app, const char *mode) { return strcmp(app->data, mode) == 0; }

int init(dlg_app_info *app, const char ***params) {
  app->data = "";
  for (; *params; params++)
    if (strcmp((*params)[0], "mode") == 0) app->data = (void *)(*params)[1];
  return is(app, "refuse");
}

static void *copy(void *argument) {
  dlg_app_info *app = argument;
  char buffer[1000];
  for (unsigned i = 0; i < app->n_inputs; i++)
    for (size_t n; (n = app->inputs[i].read(buffer, sizeof buffer)) > 0;)
      for (unsigned o = 0; o < app->n_outputs; o++) app->outputs[o].write(buffer, n);
  return NULL;
}

int run(dlg_app_info *app) {
  if (is(app, "fail")) return 5;
  if (is(app, "crash")) *(volatile int *)0 = 1;
  if (is(app, "exit")) exit(0);
  if (is(app, "hang")) for (dprintf(1, "%d\n", getpid());;) pause();
  printf("%s %d %s %d %s", app->oid, app->ranks[1], app->inputs[1].name, app->inputs[1].status, app->outputs[1].uid);
  pthread_t thread;
  return pthread_create(&thread, NULL, copy, app) || pthread_join(thread, NULL);
}

void data_written(dlg_app_info *app, const char *uid, const char *bytes, size_t size) {
  app->running();
  if (is(app, "hang")) run(app);
  for (size_t i = 0; i < size; i++) app->outputs[0].write(&(char){toupper(bytes[i])}, 1);
}

void drop_completed(dlg_app_info *app, const char *uid, drop_status status) {
  app->outputs[0].write(uid, strlen(uid));
  if (!is(app, "forget")) app->done(status == DROP_COMPLETED && !is(app, "fail") ? APP_FINISHED : APP_ERROR);
}`;

const WITH_OBJECTS = `
#include "dlg_app2.h"
PyObject *init2(dlg_app_info *app, PyObject *params) {
  app->data = (void *)PyLong_AsLong(PyDict_GetItemString(params, "count"));
  return PyErr_Occurred() ? NULL : PyLong_FromLong(0);
}
PyObject *run2(dlg_app_info *app) {
  app->outputs[0].write("abcdef", (size_t)app->data);
  PyGILState_STATE state = PyGILState_Ensure();
  PyObject *result = PyLong_FromLong(0);
  PyGILState_Release(state);
  return result;
}`;

function printedBy(python: string | undefined, script: string): string {
  return python ? (spawnSync(python, ["-c", script], { encoding: "utf8" }).stdout ?? "").trim() : "";
}

const daliuge = printedBy(
  peerProgram("python"),
  "import sysconfig; print(sysconfig.get_path('purelib') + '/dlg/apps')",
);
const pythonHeaders = printedBy("python3", "import sysconfig; print(sysconfig.get_path('include'))");

function compiled(source = LIBRARY, ...headers: string[]) {
  const session = new AppSession(COMMAND_APPS);
  const lib = join(session.dir, "libapp.so");
  const flags = [...headers, OUR_HEADERS].map((folder) => `-I${folder}`);
  if (process.platform === "darwin") flags.push("-undefined", "dynamic_lookup");
  execFileSync("cc", ["-shared", "-fPIC", "-pthread", ...flags, "-x", "c", "-", "-o", lib], { input: source });
  return { session, lib };
}

async function* words(): AsyncIterable<Uint8Array> {
  for (const word of ["ab ", "cd "]) yield Buffer.from(word);
}

async function expectToWork(...headers: string[]): Promise<void> {
  const { session, lib } = compiled(LIBRARY, ...headers);
  const content = "0123456".repeat(30_000);
  const inputs = [
    { oid: "a", content },
    { oid: "b", name: "lost", completed: false },
    { oid: "c", content: "end" },
  ];
  for (const className of ["DynlibApp", "DynlibProcApp"]) {
    const outputs = [{ oid: `${className}1` }, { oid: `${className}2` }];
    expect(await session.run(className, { lib }, { inputs, outputs })).toBe(`app 5 lost 3 ${className}2`);
    for (const { oid } of outputs) expect(session.text(oid)).toBe(`${content}end`);
  }
  await session.run("DynlibStreamApp", { libpath: "libapp.so" }, { streams: { words }, outputs: [{ oid: "o" }] });
  expect(session.text("o")).toBe("AB CD words");
}

describe.skipIf(!systemProgram("cc"))("a library", () => {
  it("works when built with our header", () => expectToWork());

  it.skipIf(!existsSync(daliuge))("works when built with DALiuGE's header", () => expectToWork(daliuge));

  it.skipIf(!existsSync(`${pythonHeaders}/Python.h`))("gets Python objects in init2", async () => {
    const { session, lib } = compiled(WITH_OBJECTS, pythonHeaders);
    await session.run("DynlibApp", { lib, count: 4 }, { outputs: [{ oid: "o" }] });
    expect(session.text("o")).toBe("abcd");
    await expect(session.run("DynlibApp", { lib, count: "x" })).rejects.toThrow("init2() gave TypeError");
    await expect(session.run("DynlibStreamApp", { lib, count: 1 })).rejects.toThrow("has no function data_written");
  });

  it("fails only its own app, with a reason", async () => {
    const { session, lib } = compiled();
    const cases = [
      ["DynlibApp", { mode: "fail" }, "run() returned 5"],
      ["DynlibApp", { Arg01: "mode=refuse" }, "init() returned 1"],
      ["DynlibApp", { mode: "exit" }, "ended its process before it had finished"],
      ["DynlibApp", { lib: "/no/such.so" }, "cannot load the library /no/such.so"],
      ["DynlibProcApp", { mode: "crash" }, "was killed by SIGSEGV"],
      ["DynlibStreamApp", { mode: "fail" }, "reported an error through done()"],
      ["DynlibStreamApp", { mode: "forget" }, "did not call done()"],
    ] as const;
    for (const [className, params, reason] of cases) {
      const ended = session.run(className, { lib, ...params }, { streams: { words }, outputs: [{ oid: "o" }] });
      await expect(ended).rejects.toThrow(reason);
    }
  });

  it("stops when cancelled", async () => {
    const { session, lib } = compiled();
    for (const className of ["DynlibApp", "DynlibProcApp", "DynlibStreamApp"]) {
      const attempt = session.start(className, { lib, mode: "hang" }, { streams: { words } });
      await expect.poll(() => attempt.log("stdout"), { timeout: 30_000 }).toMatch(/\n/);
      attempt.cancel();
      await expect(attempt.ended).rejects.toThrow("cancelled");
      expect(isRunning(Number(attempt.log("stdout")))).toBe(false);
    }
  });
});
