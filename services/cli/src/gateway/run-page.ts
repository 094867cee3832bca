import { createLogger } from "@freshet/telemetry/log";
import type { FollowFlags } from "../runs/flags.ts";
import { shutdownRequested } from "../serving/shutdown.ts";
import type { OpenStack } from "../stack/open-stack.ts";
import { securityOf } from "../stack/security.ts";
import { announcePage } from "./address.ts";
import { servePage } from "./start.ts";

/** Serves the page while a run goes on. On a terminal it stays afterwards, since that is when a failure is studied. */
export async function withPage(stack: OpenStack, flags: FollowFlags, work: () => Promise<void>): Promise<void> {
  const { client, own } = stack;
  await stack.ready;
  const page = await servePage(client, flags, securityOf(flags, "client"), own?.stack.log ?? createLogger());
  try {
    own?.state.postNotice({ server: await own.stack.listen(), url: page.url });
    announcePage(page.url, flags);
    await work();
    if (!process.stdin.isTTY || !process.stderr.isTTY) return;
    console.error("The page is still served. Press Ctrl-C to leave.");
    await shutdownRequested();
  } finally {
    await page.close();
  }
}
