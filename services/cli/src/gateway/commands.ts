import type { Command } from "commander";
import { addSecurityFlags, addStackFlags, setting } from "../flags.ts";

export function addGatewayCommands(program: Command): void {
  addSecurityFlags(program.command("ui"))
    .description("print a link that signs you in to the web page, for ten minutes")
    .addOption(setting("--url <url>", "the page's address (default: that of the state folder's stack)"))
    .action(async (flags) => (await import("./link.ts")).printLink(flags));

  addStackFlags(program.command("report"))
    .description("write a session's page as one HTML file, and print the file's name")
    .argument("<session>", "the session's id")
    .option("-o, --output <file>", "where to write it; - is standard output (default: <session>.html)")
    .option("--no-previews", "leave out the previews of the results, so that the file holds none of your data")
    .action(async (session, flags) => (await import("./report.ts")).report(session, flags));
}
