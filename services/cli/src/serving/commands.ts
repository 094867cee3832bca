import { Argument, type Command, InvalidArgumentError } from "commander";
import { addSecurityFlags, setting, wholeNumber } from "../flags.ts";
import { addGatewayFlags } from "../gateway/flags.ts";
import { HEADINGS, underHeading } from "../help.ts";
import { addAgentFlags } from "../stack/agent-flags.ts";
import { DEFAULT_PORTS, type ServiceName } from "./services.ts";

function address(text: string): string {
  if (text.split(",").every((one) => /^([\w.-]+|\[[\da-f:]+\]):\d{1,5}$/i.test(one))) return text;
  throw new InvalidArgumentError("Give host:port.");
}

function agentName(text: string): string {
  if (/^\w[\w.-]{0,127}$/.test(text)) return text;
  throw new InvalidArgumentError("Use up to 128 letters, digits and ._-");
}

function addServingFlags(command: Command): Command {
  command
    .addOption(setting("--host <interface>", "the interface to listen on (default: 127.0.0.1)"))
    .addOption(
      setting(
        "--advertise <name>",
        "the name by which others reach this host (default: the interface, or the host's name)",
      ),
    )
    .addOption(setting("--database <url>", "PostgreSQL, as postgres://user:password@host/database"))
    .addOption(setting("--nats <url>", "NATS with JetStream, as nats://[user:password@]host:4222 or tls://..."))
    .addOption(
      setting("--max-sessions <count>", "how many sessions a scheduler runs at once (default: 1000)").argParser(
        wholeNumber(1),
      ),
    )
    .addOption(setting("--nats-credentials <file>", "a NATS .creds file"));
  return addSecurityFlags(addGatewayFlags(underHeading(HEADINGS.agents, command, addAgentFlags))).addOption(
    setting("--tls-mutual", "demand client certificates signed by --tls-ca").helpGroup(HEADINGS.stack),
  );
}

export function addServingCommands(program: Command): void {
  const port = (description: string) => setting("--port <port>", description).argParser(wholeNumber(0, 65_535));
  const up = program
    .command("up")
    .description("serve every service on this machine; with --nats and --database, each as a process of its own")
    .addOption(
      setting("--agents <count>", "run this many agents on this machine").argParser(wholeNumber(0, 256)).default(1),
    )
    .addOption(port("the scheduler's port (default: a free one)"));
  addServingFlags(up).action(async (flags) => (await import("./up.ts")).up(flags));

  const serve = program
    .command("serve")
    .description("run one service, as a container does")
    .addArgument(new Argument("<service>", "the service to run").choices([...Object.keys(DEFAULT_PORTS), "gateway"]))
    .addOption(port("the port to listen on (default: the service's own, from 7460 up)"));
  for (const service of ["scheduler", "translator", "work-catalog", "replica-catalog"] satisfies ServiceName[]) {
    serve.addOption(
      setting(`--${service} <host:port>`, `where the ${service} is`)
        .argParser(address)
        .default(`127.0.0.1:${DEFAULT_PORTS[service]}`),
    );
  }
  serve
    .addOption(setting("--name <name>", "an agent's name (default: the host's)").argParser(agentName))
    .addOption(setting("--conf <file>", "Pegasus properties that choose the replica catalog's back end (default: SQL)"))
    .addOption(setting("--island <name>", "an agent's island").default("", "none"))
    .addOption(setting("--site <name>", "the Pegasus site that an agent belongs to").default("*", "every site"))
    .addOption(setting("--work-dir <folder>", "an agent's own folder (default: work/<name> in the state folder)"));
  addServingFlags(serve).action(async (service, flags) =>
    service === "gateway"
      ? (await import("../gateway/serve.ts")).serveGateway(flags)
      : (await import("./serve.ts")).serveOne(service, flags),
  );
}
