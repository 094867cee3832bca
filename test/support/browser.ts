import { type Browser, chromium, type Page } from "playwright-core";
import { systemProgram } from "./peers.ts";

export const CHROMIUM = systemProgram("chromium") ?? systemProgram("chromium-browser");

export function launchChromium(): Promise<Browser> {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];
  return chromium.launch({ executablePath: CHROMIUM, args });
}

/** A page that confirms what it is asked, and notes in `faults` any error, other dialog, or request to another host. */
export async function watchedPage(browser: Browser, faults: string[]): Promise<Page> {
  const page = await browser.newPage({ reducedMotion: "reduce" });
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => /Content Security/.test(message.text()) && faults.push(message.text()));
  page.on("dialog", (dialog) => (dialog.type() === "confirm" ? dialog.accept() : faults.push(dialog.message())));
  page.on("request", (sent) => /^(http:\/\/127\.0\.0\.1:|file:|data:)/.test(sent.url()) || faults.push(sent.url()));
  return page;
}
