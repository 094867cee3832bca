import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { type Component, defineApp } from "@freshet/components/component";
import { InputError } from "@freshet/input/problems";
import { installedPath } from "@freshet/installation/paths";
import { runApp } from "@freshet/test/app-context";
import { componentNamed, testHost } from "@freshet/test/component-checks";
import { openStore } from "@freshet/test/open-store";
import { scratchDir } from "@freshet/test/scratch";
import { FLOAT64 } from "@freshet/values/element-types";
import { decodePickle, encodePickle } from "@freshet/values/pickle";
import type { Value } from "@freshet/values/value";
import { NdArray } from "@freshet/values/value";
import { expect, it, vi } from "vitest";
import { loadPlugins } from "./load.ts";

const EXAMPLE = installedPath("examples/plugin/words.mjs");

function moduleWith(source: string, name = "plugin.mjs"): string {
  const file = join(scratchDir(), name);
  writeFileSync(file, source);
  return file;
}

/** An app whose `run` has this body. */
async function appDoing(body: string): Promise<Component> {
  const source = `import { writeFileSync } from "node:fs";
    import { threadId } from "node:worker_threads";
    async function run({ inputs, streamingInputs, outputs, params, signal }) { ${body} }
    export default { apps: [{ dropclass: "lab.App", summary: "", run }] };`;
  return (await loadPlugins([moduleWith(source)], []))[0];
}

it("runs the example's app and store", async () => {
  const components = await loadPlugins([EXAMPLE, EXAMPLE], []);
  const topWords = componentNamed(components, "TopWords");
  expect((await runApp(topWords, { params: { count: "1" }, inputs: ["a b", "B"] })).text()).toBe("2 b\n");
  await expect(runApp(topWords, { inputs: ["123"] })).rejects.toThrow("The inputs hold no words.");
  await expect(runApp(topWords, { params: { count: 0 } })).rejects.toThrow("count cannot be 0");

  const path = join(scratchDir(), "new/a b.gz");
  const drop = await openStore(componentNamed(components, "GzipFile"), { path });
  expect([drop.url(), await drop.size()]).toEqual([`gzip:${path.replace(" ", "%20")}`, undefined]);
  const content = "many chunks ".repeat(20_000);
  await drop.write(content);
  expect([await drop.size(), String(await drop.read())]).toEqual([0, content]);
  await drop.delete();
  await expect(drop.read()).rejects.toThrow("ENOENT");
});

it("streams, skips, logs, and keeps writes that were not awaited", async () => {
  const app = await appDoing(`
    for (const input of [...streamingInputs, ...inputs]) for await (const chunk of input.stream()) outputs[0].write(chunk);
    outputs[0].write("!");
    outputs[1].skip();
    writeFileSync(await outputs[2].asFile(), await inputs[0].asFile());
    console.log("first");
    console.log("last");`);
  const streamingInputs = [Readable.from([Buffer.from("xax").subarray(1, 2), Buffer.from("b")])];
  const result = await runApp(app, { streamingInputs, inputs: ["c"], outputs: ["file", "file", "file"] });
  expect([result.text(), result.skipped, result.log("stdout")]).toEqual([
    "abc!",
    [false, true, false],
    "first\nlast\n",
  ]);
  expect(result.text(2)).toMatch(/in0$/);
});

it("exchanges Python values", async () => {
  const app = await appDoing(
    "await outputs[0].writeValue({ got: await inputs[0].readValue(), x: Float64Array.of(1.5) })",
  );
  const x = new NdArray(FLOAT64, [1], Buffer.from(Float64Array.of(1.5).buffer));
  const result = await runApp(app, { inputs: [encodePickle([1n, "two"])] });
  const value = new Map<Value, Value>(Object.entries({ got: [1n, "two"], x }));
  expect(decodePickle(result.bytes())).toEqual(decodePickle(Buffer.from(encodePickle(value))));
  await expect(runApp(app, { inputs: ["plain text"] })).rejects.toThrow('"in0" is not a pickle');
});

it("keeps a thread warm, and replaces it after any kind of failure", async () => {
  const app = await appDoing(`
    if (params.fault === "exit") process.exit(3);
    if (params.fault === "stray") await new Promise(() => setTimeout(() => { throw new Error("stray"); }));
    await outputs[0].write(params.fault ? 7 : String(threadId));`);
  const host = testHost();
  const thread = async (fault = ""): Promise<string> => (await runApp(app, { host, params: { fault } })).text();
  const first = await thread();
  expect(await thread()).toBe(first);
  await expect(thread("exit")).rejects.toThrow("exit code 3");
  await expect(thread("stray")).rejects.toThrow("uncaught error in its JavaScript: stray");
  await expect(thread("type")).rejects.toThrow("must be text or bytes, not number");
  expect(await thread()).not.toBe(first);
});

it("cancels a busy loop, and lets a listening app tidy up first", async () => {
  const app = await appDoing(`
    signal.onabort = () => writeFileSync(params.mark, "tidied");
    writeFileSync(params.mark, "started");
    while (params.busy);
    await new Promise((resolve) => signal.addEventListener("abort", resolve));`);
  for (const busy of [true, false]) {
    const mark = join(scratchDir(), "mark");
    const cancel = new AbortController();
    const failure = expect(runApp(app, { params: { mark, busy }, signal: cancel.signal })).rejects.toThrow("aborted");
    await vi.waitFor(() => expect(existsSync(mark) && readFileSync(mark, "utf8")).toBe("started"), 30_000);
    cancel.abort();
    await failure;
    expect(readFileSync(mark, "utf8")).toBe(busy ? "started" : "tidied");
  }
});

it("reports everything that is wrong with its modules at once", async () => {
  const flawed = `export default {
    apps: [{ dropclass: "a b", summary: "", parameters: { n: { type: "integer", default: 0.5, description: "" } } }],
    stores: [{ dropclass: "S", summary: "", url: "s:{nope}", size() {}, read() {}, write() {} }] };`;
  const files = [
    EXAMPLE,
    join(scratchDir(), "absent.mjs"),
    moduleWith("export default {"),
    moduleWith("export const apps = [];"),
    moduleWith(flawed),
    moduleWith(
      'module.exports = { apps: [{ dropclass: "words.TopWords", aliases: ["dlg.apps.crc.CRCApp"], summary: "", run() {} }] };',
      "old.cjs",
    ),
  ];
  const builtIn = defineApp({ dropclass: "dlg.apps.crc.CRCApp", summary: "", parameters: {}, load: vi.fn() });
  const error = await loadPlugins(files, [builtIn]).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  const found = (error as InputError).problems.map((p) => `${files.indexOf(p.file)} ${p.place}: ${p.message}`);
  expect(found).toEqual([
    "1 : there is no such file",
    "2 : cannot be imported: Unexpected end of input",
    expect.stringMatching(/^3 default export: .*expected object/),
    "4 apps[0].dropclass: must be a dotted name, such as mylab.Calibrate",
    "4 apps[0].parameters.n.default: is not a value that the parameter allows",
    "4 apps[0].run: must be a function",
    expect.stringMatching(/^4 stores\[0\].url: may only have placeholders/),
    `5 words.TopWords: is already declared in ${EXAMPLE}`,
    "5 dlg.apps.crc.CRCApp: is already declared in Freshet itself",
  ]);
});
