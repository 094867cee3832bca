import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ReplicaCatalogServiceDefinition } from "@freshet/api/replica_catalog";
import { CHROMIUM, launchChromium, watchedPage } from "@freshet/test/browser";
import { freshet, startFreshet } from "@freshet/test/cli";
import { appNode, dataNode, eagleGraph } from "@freshet/test/eagle";
import { freePort } from "@freshet/test/ports";
import { scratchDir } from "@freshet/test/scratch";
import { bash, CLASSES, file } from "@freshet/test/specs";
import { type Stack, startStack } from "@freshet/test/stack";
import { until } from "@freshet/test/until";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from "vitest";

const MARKUP = "</script><img src=x onerror=alert(1)>";
const waitFor = (path: string): string => `until [ -e ${path} ]; do sleep 0.05; done`;

describe.skipIf(!CHROMIUM)("the web page, in Chromium", () => {
  let stack: Stack;
  let browser: Browser;
  let page: Page;
  let url: string;
  let eaglePort: number;
  const faults: string[] = [];

  const stateIs = (label: string): Promise<void> =>
    page.getByRole("status", { name: "State" }).getByText(label).waitFor();

  async function dropFile(name: string, content: string): Promise<void> {
    await page.evaluate(`{
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([${JSON.stringify(content)}], ${JSON.stringify(name)}));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }`);
  }

  beforeAll(async () => {
    eaglePort = await freePort();
    [stack, browser] = await Promise.all([
      startStack(["--allow-origin", `http://127.0.0.1:${eaglePort}`]),
      launchChromium(),
    ]);
    url = stack.notice().url as string;
    page = await watchedPage(browser, faults);
  });
  afterEach(() => expect(faults).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), stack?.stop()]));

  it("wants the token, and lets in whoever has the link of freshet ui", async () => {
    const statusWith = async (token: string): Promise<number> =>
      (await fetch(`${url}api/sessions`, { headers: { authorization: `Bearer ${token}` } })).status;
    expect([await statusWith("wrong"), await statusWith(stack.token)]).toEqual([401, 200]);
    await page.goto(url);
    await page.getByLabel("Link or token").fill("wrong");
    await page.keyboard.press("Enter");
    await page.getByRole("alert").getByText("not this stack's token").waitFor();

    const link = (await freshet(["ui"], { cwd: stack.cwd })).stdout.trim();
    await page.goto(link);
    await page.getByText("Nothing has run yet").waitFor();
    expect(page.url()).toBe(`${url}#/`);
    const { stdout, stderr } = stack.cli.output;
    const written = stdout + stderr + readFileSync(join(stack.cwd, ".freshet/freshet.log"), "utf8");
    expect(written).toContain(url);
    expect(link + written).not.toContain(stack.token);
    expect(written).not.toContain("sign-in/");
  });

  it("says what is wrong with a file, and does not offer to run it", async () => {
    const buffer = Buffer.from(JSON.stringify([bash("lone", "true", { outputs: ["lost"] })]));
    await page.getByRole("link", { name: "New run" }).click();
    await page.getByLabel("Workflow file").setInputFiles({ name: "bad.json", mimeType: "application/json", buffer });
    await page.getByRole("alert").getByText('"lost", which is not in the graph').waitFor();
    expect(await page.getByRole("button", { name: "Run" }).isDisabled()).toBe(true);

    await dropFile("odd.json", JSON.stringify([{ oid: "odd", categoryType: "Application", dropclass: "no.App" }]));
    await page.getByRole("alert").getByText('node "odd"').waitFor();
    expect(await page.getByRole("alert").locator("code").textContent()).toBe("freshet components");
  });

  it("submits a dropped file, watches it fail, shows the log, and resumes it", async () => {
    const [gate, mended] = ["gate", "mended"].map((name) => join(stack.cwd, name));
    const graph = [
      bash("prepare", `echo warming up; ${waitFor(gate)}; echo sky > %o0`, { outputs: ["raw"] }),
      file("raw"),
      bash("reduce", `[ -e ${mended} ] || { echo 'no flats ${MARKUP}' >&2; exit 3; }; rev %i0 > %o0`, {
        name: `reduce ${MARKUP}`,
        inputs: ["raw"],
        outputs: ["result"],
      }),
      file("result"),
    ];
    await page.goto(`${url}#/`);
    await dropFile("survey.json", JSON.stringify(graph));
    await page.getByRole("region", { name: "Plan", exact: true }).getByText("Predicted time").waitFor();
    await page.getByLabel("Session id").fill("survey");
    await page.keyboard.press("Enter");

    await page.getByRole("link", { name: "prepare: 1 running" }).waitFor();
    await page.getByRole("link", { name: "prepare", exact: true }).click();
    await page.getByRole("region", { name: "Standard output" }).getByText("warming up").waitFor();
    await page.keyboard.press("Escape");

    writeFileSync(gate, "");
    await stateIs("Failed");
    await page.getByRole("alert").getByRole("link").click();
    const stderr = page.getByRole("region", { name: "Standard error" });
    await stderr.getByText(`no flats ${MARKUP}`).waitFor();
    expect(await page.locator("img").count()).toBe(0);
    await page.getByRole("complementary").getByRole("link", { name: "result" }).click();
    await page.getByText("failed without running, because of what failed upstream").waitFor();

    writeFileSync(mended, "");
    await page.getByRole("button", { name: "Resume" }).click();
    await stateIs("Finished");
    const data = page.getByRole("region", { name: "Data" });
    await data.getByText("yks").waitFor();
    const [download] = await Promise.all([page.waitForEvent("download"), data.getByRole("button").click()]);
    expect(readFileSync(await download.path(), "utf8")).toBe("yks\n");
    expect((await fetch(download.url().replace("drops/3", "drops/1"))).status).toBe(401);

    await page.getByRole("link", { name: "Timeline" }).click();
    await page.getByRole("link", { name: /^reduce .*: completed, .* on the critical path/ }).press("Enter");
    await page.getByRole("button", { name: "Attempt 1" }).click();
    await stderr.getByText("no flats").waitFor();
  });

  it("writes a report that shows the same with no server", async () => {
    const { stdout } = await freshet(["report", "survey"], { cwd: stack.cwd });
    const asked: string[] = [];
    page.on("request", (sent) => asked.push(sent.url()));
    const report = pathToFileURL(join(stack.cwd, stdout.trim())).href;
    await page.goto(report);
    await stateIs("Finished");
    await page.getByRole("link", { name: "Timeline" }).click();
    await page.getByRole("link", { name: /^reduce .*: completed/ }).press("Enter");
    await page.getByRole("button", { name: "Attempt 1" }).click();
    await page.getByRole("region", { name: "Standard error" }).getByText(`no flats ${MARKUP}`).waitFor();
    expect(asked).toEqual([report]);
  });

  it("lists a session as soon as it exists, shows its node's load, and cancels and deletes it", async () => {
    await page.goto(url);
    await page.getByRole("link", { name: "survey.json" }).waitFor();
    await stack.submit([bash("slow", "sleep 600")], { session: "endless" });
    await page.getByRole("row", { name: /endless Running/ }).waitFor();
    await page.getByRole("link", { name: "Nodes" }).click();
    await page.getByRole("row", { name: /agent-0.* Alive 1 of/ }).waitFor();
    await page.goto(`${url}session?sessionId=endless`);
    await page.getByRole("button", { name: "Cancel" }).click();
    await stateIs("Cancelled");
    await page.getByRole("button", { name: "Delete" }).click();
    await page.getByRole("heading", { name: "Sessions" }).waitFor();
    await page.goto(`${url}#/sessions/endless`);
    await page.getByRole("alert").getByText('there is no session "endless"').waitFor();
  });

  it("shows what was running when a run was killed as interrupted, with its clock stopped", async () => {
    const apps = { completed: 0, reused: 0, running: 1, error: 0, notRun: 0, cancelled: 0, skipped: 0, waiting: 0 };
    const outline = { groups: [], links: [], merged: false };
    const session = {
      id: "killed",
      name: "",
      state: "FAILED",
      startedAt: 1_000,
      endedAt: 9_000,
      drops: 1,
      apps,
      outline,
    };
    const drop = { index: 0, oid: "long", name: "long", isApp: true, state: "running", startedAt: 2_000, endedAt: 0 };
    await page.route("**/sessions/killed", (route) => route.fulfill({ body: `data: ${JSON.stringify(session)}\n\n` }));
    await page.route("**/sessions/killed/drops*", (route) =>
      route.fulfill({ json: { drops: [drop], hasMore: false } }),
    );
    await page.route("**/sessions/killed/results", (route) => route.fulfill({ json: { drops: [], hasMore: false } }));
    await page.goto(`${url}#/sessions/killed`);
    await page.getByText("1 interrupted").waitFor();
    expect(await page.getByRole("row", { name: /long/ }).textContent()).toMatch(/Interrupted7 s$/);
  });

  it("finds replicas by a part of their name", async () => {
    const replicas = ["m31_r.fits", "m31xr.fits", "m87.fits"].map((lfn) => ({
      lfn,
      pfn: `/data/${lfn}`,
      site: "local",
    }));
    await stack.client.connect(ReplicaCatalogServiceDefinition).insertReplicas({ replicas });
    await page.goto(`${url}#/replicas?name=31_`);
    await page.getByText("/data/m31_r.fits").waitFor();
    expect(await page.getByRole("row").count()).toBe(2);
  });

  it("plans a graph that EAGLE posts without a token, and runs it only when told to", async () => {
    const graph = JSON.stringify(
      eagleGraph([appNode("work", { dropclass: CLASSES.noOp }), dataNode("out")], "work>out"),
    );
    const form = `<form method="post" action="${url}gen_pgt"><input name="lg_name" value="drawn.graph">
      <textarea name="json_data">${graph}</textarea><button>Translate</button></form>`;
    const eagle = createServer((_, answer) => answer.setHeader("content-type", "text/html").end(form));
    eagle.listen(eaglePort, "127.0.0.1");
    onTestFinished(() => eagle.close().closeAllConnections());

    await page.goto(`http://127.0.0.1:${eaglePort}`);
    await page.getByRole("button").click();
    await page.getByLabel("work: 1 waiting").waitFor();
    expect((await stack.client.sessions()).map(({ name }) => name)).not.toContain("drawn.graph");
    await page.getByRole("button", { name: "Run" }).click();
    await stateIs("Finished");
  });
});

it("freshet run --ui serves the page until the run ends", async () => {
  const cwd = scratchDir();
  const input = JSON.stringify([bash("wait", waitFor(join(cwd, "gate")))]);
  const cli = startFreshet(["run", "-", "--ui", "--session", "watched"], { cwd, input });
  onTestFinished(() => void cli.child.kill());
  const [url] = await until("the page is announced", () => /http:\S+\//.exec(cli.output.stderr));
  const headers = { authorization: `Bearer ${readFileSync(join(cwd, ".freshet/token"), "utf8").trim()}` };
  await until(
    "it runs",
    async () => (await (await fetch(`${url}api/sessions/watched/status`, { headers })).json()) === 3,
  );
  const watching = await fetch(`${url}ui/api/sessions/watched`, { headers });
  expect(watching.headers.get("content-type")).toBe("text/event-stream");
  writeFileSync(join(cwd, "gate"), "");
  expect((await cli.ended).code).toBe(0);
});
