import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { installedPath } from "@freshet/installation/paths";
import { CHROMIUM, launchChromium, watchedPage } from "@freshet/test/browser";
import { freshet } from "@freshet/test/cli";
import { bash, file, type Spec } from "@freshet/test/specs";
import { type Stack, startStack } from "@freshet/test/stack";
import type { Browser, Locator, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";

const SCRIPT = "<script>alert(1)</script>";
const SVG = `<svg xmlns="http://www.w3.org/2000/svg" width="30" height="20" onload="alert(2)">${SCRIPT}</svg>`;
const TILES = 60;

const eventually = <T>(read: () => Promise<T>): ReturnType<typeof expect.poll<T>> =>
  expect.poll(read, { timeout: 60_000 });

/** One app for each tile, whose output is as long as its number, and one that makes four results of them. */
function survey(folder: string): Spec[] {
  const tiles = Array.from({ length: TILES }, (_, tile) => `tile${tile}`);
  const results = ["total.txt", "shot.png", "plot.svg", "index.html"];
  return [
    ...tiles.flatMap((tile, bytes) => [
      bash(`cut-${tile}`, `head -c ${bytes} /dev/zero > %o0`, { name: "cut", outputs: [tile] }),
      file(tile),
    ]),
    bash(
      "merge",
      `echo 1770 bytes > %o0; cp ${folder}/shot.png %o1; echo '${SVG}' > %o2; echo '${SCRIPT}' > %o3; sleep 1`,
      {
        inputs: tiles,
        outputs: results,
        num_cpus: 2,
        memory_mb: 512,
      },
    ),
    ...results.map((name) => file(name)),
  ];
}

describe.skipIf(!CHROMIUM)("a session's page", () => {
  let stack: Stack;
  let browser: Browser;
  let page: Page;
  const faults: string[] = [];

  const open = (view: string): Promise<unknown> => page.goto(`${stack.notice().url}#/sessions/${view}`);
  const region = (name: string): Locator => page.getByRole("region", { name, exact: true });
  const firstDrop = (): Promise<string | null> => region("Drops").locator("tbody tr").first().textContent();

  async function expectResults(): Promise<void> {
    const result = (name: string): Locator => region("Results").getByRole("article", { name });
    await result("total.txt").getByText("1770 bytes").waitFor();
    await result("index.html").getByText(SCRIPT).waitFor();
    const widthOf = (name: string): Promise<number> =>
      result(name)
        .getByRole("img")
        .evaluate((image) => (image as unknown as { naturalWidth: number }).naturalWidth);
    await eventually(() => Promise.all(["shot.png", "plot.svg"].map(widthOf))).toEqual([40, 30]);
  }

  async function expectSorting(): Promise<void> {
    const bySize = region("Drops").getByRole("button", { name: "Size" });
    await page.getByRole("link", { name: "tile#: 60 completed" }).click();
    await bySize.click();
    await region("Drops").locator("[aria-sort=ascending]").waitFor();
    await bySize.click();
    await eventually(firstDrop).toMatch(/tile59.*59 B$/);
    await region("Drops").getByRole("button", { name: "Next page" }).click();
    await eventually(firstDrop).toMatch(/tile9.*9 B$/);
  }

  async function expectUsage(): Promise<void> {
    await page.getByRole("link", { name: "Usage" }).click();
    expect(
      await region("Usage by node")
        .getByRole("row", { name: /^merge/ })
        .innerText(),
    ).toMatch(/\d\.\d of 2\s+[\d.]+ .iB of 512 MiB/);
    await page.getByText("asks for 512.0 MiB of memory, but its peak was").waitFor();
    await region("Load by host")
      .getByText(/\d\.\d of 2 cores on average/)
      .waitFor();
    for (const [column, order] of [
      ["Apps", ["merge", "cut"]],
      ["Node", ["cut", "merge"]],
    ] as const) {
      await page.getByRole("button", { name: column }).click();
      await eventually(() => region("Usage by node").locator("tbody strong").allTextContents()).toEqual(order);
    }
  }

  async function expectProvenance(): Promise<void> {
    const { stdout } = await freshet(["provenance", "survey", "--json"], { cwd: stack.cwd });
    await page.getByRole("link", { name: "Provenance" }).click();
    await region("Signatures").getByText(JSON.parse(stdout).signatures.signature).waitFor();
    await region("Provenance of the results").getByRole("link", { name: "total.txt" }).click();
    await page.getByRole("complementary").getByRole("link", { name: "merge" }).click();
    await region("Provenance").getByText("and 48 more").waitFor();
  }

  beforeAll(async () => {
    [stack, browser] = await Promise.all([startStack(["--no-auth", "--cores", "2"]), launchChromium()]);
    page = await watchedPage(browser, faults);
    await page.screenshot({ path: join(stack.cwd, "shot.png"), clip: { x: 0, y: 0, width: 40, height: 25 } });
    await stack.run(survey(stack.cwd), { session: "survey" });
  });
  afterEach(() => expect(faults).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), stack?.stop()]));

  it.each([
    ["previews results, and runs no script of theirs", expectResults],
    ["sorts drops across pages", expectSorting],
    ["shows what nodes used and asked for, and each host's load", expectUsage],
    ["leads from a result to how it came to be", expectProvenance],
  ])("%s", async (_, check) => {
    await open("survey");
    await check();
  });

  it("fits a narrow window in every view", async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    const views = { "": "Drops", timeline: "agent-0", usage: "Load by host", provenance: "Signatures" };
    for (const [tab, name] of Object.entries(views)) {
      await open(`survey?tab=${tab}`);
      await region(name).waitFor();
      expect([tab, await page.evaluate("document.documentElement.scrollWidth")]).toEqual([tab, 360]);
    }
    await page.setViewportSize({ width: 1280, height: 720 });
  });

  it("gives a report that has all of that", async () => {
    await open("survey");
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByRole("button", { name: "Report" }).click(),
    ]);
    const path = join(stack.cwd, download.suggestedFilename());
    await download.saveAs(path);
    await page.goto(pathToFileURL(path).href);
    for (const check of [expectResults, expectSorting, expectUsage, expectProvenance]) await check();

    const { stdout } = await freshet(["report", "survey", "--no-previews", "-o", "-"], { cwd: stack.cwd });
    const hasData = (report: string): boolean => report.includes('"preview":');
    expect([hasData(readFileSync(path, "utf8")), hasData(stdout)]).toEqual([true, false]);
  });

  it("tells the app that failed from those that it kept from running", async () => {
    const below = ["left", "right"].map((side) => bash(side, "true", { name: "stack", inputs: ["flat"] }));
    await stack.run([bash("fit", "exit 3", { outputs: ["flat"] }), file("flat"), ...below], { session: "broken" });
    await open("broken");
    await page.getByText("3 apps1 failed2 not run").waitFor();
    await page.getByRole("link", { name: "flat: 1 not made" }).waitFor();
    expect(await page.locator(".box.has-error").getAttribute("aria-label")).toBe("fit: 1 failed");
    for (const [state, names] of Object.entries({ Failed: ["fit"], "Not run": ["flat", "stack", "stack"] })) {
      await region("Drops").getByLabel("State").selectOption(state);
      await eventually(() => region("Drops").locator(".row-link").allInnerTexts()).toEqual(
        names.map((name) => expect.stringContaining(name)),
      );
    }
  });

  it("shows a running app's command, and the time that is left", async () => {
    const gate = join(stack.cwd, "gate");
    const command = `until [ -e ${gate} ]; do sleep 0.05; done`;
    await stack.submit([bash("patient", command, { weight: 7_200 })], { session: "long" });
    await open("long");
    await region("Running now").getByText(command).waitFor();
    await page.getByText(/about [12] h \d+ min left/).waitFor();
    await region("Running now").getByRole("link").click();
    await region("Command").getByText(command).waitFor();
    writeFileSync(gate, "");
    await region("Running now").waitFor({ state: "detached" });
  });

  it("reuses earlier results when asked to, and says what that saved and why the rest ran", async () => {
    const pipeline = (word: string): Spec[] => [
      bash("observe", "sleep 0.2; echo sky > %o0", { outputs: ["raw"] }),
      file("raw"),
      bash("label", `cat %i0 > %o0; echo ${word} >> %o0`, { inputs: ["raw"], outputs: ["labelled"] }),
      file("labelled"),
      bash("weather", "echo dry > %o0", { outputs: ["forecast"] }),
      file("forecast"),
    ];
    await stack.run(pipeline("draft"), { session: "monday" });
    await page.goto(`${stack.notice().url}#/new`);
    const buffer = Buffer.from(JSON.stringify(pipeline("final")));
    await page.getByLabel("Workflow file").setInputFiles({ name: "night.json", mimeType: "application/json", buffer });
    await page.getByLabel("Reuse earlier results").check();
    await page.getByLabel("Nodes to run again").fill("weather");
    await page.getByLabel("Session id").fill("tuesday");
    await region("Plan").getByText("To be reused1").waitFor();
    await page.getByRole("button", { name: "Run", exact: true }).click();
    await page.getByText("3 apps2 completed1 reused").waitFor();
    await stack.client.wait("tuesday");

    expect((await freshet(["status", "tuesday"], { cwd: stack.cwd })).stdout).toContain("Reused the results of 1 app,");

    const { stdout } = await freshet(["report", "tuesday"], { cwd: stack.cwd });
    for (const url of [page.url(), pathToFileURL(join(stack.cwd, stdout.trim())).href]) {
      await page.goto(url);
      await page.getByText(/Reuse saved [\d.]+ m?s of work/).waitFor();
      await page.getByRole("link", { name: "observe: 1 reused" }).waitFor();
      await region("Drops").getByLabel("State").selectOption("Reused");
      await eventually(() => region("Drops").locator("tbody tr").count()).toBe(1);
      await region("Drops").getByRole("link", { name: "observe" }).click();
      await page.getByText(/It took the result of observe in the session monday/).waitFor();
      await page.getByRole("link", { name: "Reuse", exact: true }).click();
      await region("Reuse by node").getByRole("link", { name: "its command changed" }).click();
      await page
        .getByRole("complementary")
        .getByText(/^- .*draft[\s\S]*\+ .*final/)
        .waitFor();
    }
  });

  it("lists a Pegasus workflow's outputs where they were delivered, and its jobs by transformation", async () => {
    cpSync(installedPath("examples/word-count"), stack.cwd, { recursive: true });
    expect((await freshet(["run", "workflow.yml", "--session", "words"], { cwd: stack.cwd })).code).toBe(0);
    await open("words");
    await page.getByRole("link", { name: "count: 2 completed", exact: true }).waitFor();
    await region("Results").getByText("20 the").waitFor();
    await region("Results").getByText(join(stack.cwd, "wf-output/words.txt")).waitFor();
  });
});
