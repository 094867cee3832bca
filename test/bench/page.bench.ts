import { SessionState } from "@freshet/api/session";
import { launchChromium } from "../support/browser.ts";
import { freshet } from "../support/cli.ts";
import { appNode, construct, dataNode, eagleGraph } from "../support/eagle.ts";
import { CLASSES } from "../support/specs.ts";
import { startStack } from "../support/stack.ts";
import { type Figure, median, repeat, secondsOf } from "./figure.ts";

const COPIES = 25_000;
const ROUNDS = 3;

/** Two apps and their outputs, scattered into 100,000 drops. */
const SCATTERED = eagleGraph(
  [
    construct("Scatter", "channels", { num_of_copies: COPIES }, [
      appNode("calibrate", { dropclass: CLASSES.noOp }),
      dataNode("calibrated"),
      appNode("image", { dropclass: CLASSES.noOp }),
      dataNode("picture"),
    ]),
  ],
  "calibrate>calibrated calibrated>image image>picture",
);

export default async function* page(): AsyncIterable<Figure> {
  const [stack, browser] = await Promise.all([startStack(), launchChromium()]);
  try {
    const { session } = await stack.client.submit({ name: "scattered.graph", content: JSON.stringify(SCATTERED) });
    const { state, drops } = await stack.client.wait(session.id);
    if (state !== SessionState.FINISHED || drops !== 4 * COPIES) throw new Error(`${drops} drops ended as ${state}`);
    const tab = await browser.newPage();
    await tab.goto((await freshet(["ui"], { cwd: stack.cwd })).stdout.trim());
    await tab.getByText("scattered.graph").waitFor();

    const rounds = await repeat(ROUNDS, async () => {
      await tab.goto("about:blank");
      const usable = await secondsOf(async () => {
        await tab.goto(`${stack.notice().url}#/sessions/${session.id}`);
        await tab.getByLabel("image: 25,000 completed").waitFor();
        await tab.locator(".row-link").first().waitFor();
      });
      const drop = await secondsOf(async () => {
        await tab.locator(".row-link").first().click();
        await tab.getByRole("complementary").getByText("Class").waitFor();
      });
      const timeline = await secondsOf(async () => {
        await tab.getByRole("link", { name: "Timeline" }).click();
        await tab.getByText("Critical path").waitFor();
      });
      const usage = await secondsOf(async () => {
        await tab.getByRole("link", { name: "Usage" }).click();
        await tab.getByText("Load by host").waitFor();
      });
      const sorted = await secondsOf(async () => {
        await tab.goto(`${stack.notice().url}#/sessions/${session.id}?sort=name&descending=1`);
        await tab.locator("tbody tr:first-child .row-link").getByText("picture").waitFor();
      });
      return { usable, drop, timeline, usage, sorted };
    });
    const seconds = (name: string, value: number): Figure => ({ name, value, unit: "s", atMost: 2 });
    yield seconds("100,000 drops: from opening the page to its graph and drops", median(rounds.map((r) => r.usable)));
    yield seconds("100,000 drops: opening one drop", median(rounds.map((r) => r.drop)));
    yield seconds("100,000 drops: opening the timeline", median(rounds.map((r) => r.timeline)));
    yield seconds("100,000 drops: opening the usage", median(rounds.map((r) => r.usage)));
    yield seconds("100,000 drops: sorting them by name", median(rounds.map((r) => r.sorted)));
  } finally {
    await Promise.all([browser.close(), stack.stop()]);
  }
}
