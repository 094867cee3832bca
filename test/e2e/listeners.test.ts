import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runGraph } from "@freshet/test/run";
import { scratchDir } from "@freshet/test/scratch";
import { bash, file } from "@freshet/test/specs";
import { expect, it } from "vitest";

const PLUGIN = `import { appendFile } from "node:fs/promises";
export default { listeners: [
  { onEvent() { throw new Error("a faulty listener"); } },
  { onEvent: ({ oid, status }) => appendFile("events", oid + " " + status + "\\n") },
  { onError: ({ oid, error }) => appendFile("errors", oid + ": " + error + "\\n") },
] };`;

it("tells a plug-in's listeners of each change and each error, whatever another listener does", async () => {
  const cwd = scratchDir();
  writeFileSync(join(cwd, "listen.mjs"), PLUGIN);
  const graph = [
    bash("good", "true", { outputs: ["made"] }),
    file("made"),
    bash("bad", "exit 3", { inputs: ["made"], outputs: ["lost"] }),
    file("lost"),
  ];
  const { stderr } = await runGraph(graph, { cwd, args: ["--plugin", "listen.mjs"] });
  expect(readFileSync(join(cwd, "events"), "utf8")).toBe(
    "good WRITING\nmade WRITING\ngood COMPLETED\nmade COMPLETED\nbad WRITING\nlost WRITING\nbad ERROR\nlost ERROR\n",
  );
  expect(readFileSync(join(cwd, "errors"), "utf8")).toMatch(/^bad: .*code 3\nlost: undefined\n$/);
  expect(stderr).toContain("a faulty listener");
});
