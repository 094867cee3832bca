import { inputError } from "@freshet/input/problems";
import { isLoopback } from "@freshet/rpc/address";
import { type Command, InvalidArgumentError, type Option } from "commander";
import { setting, wholeNumber } from "../flags.ts";
import { HEADINGS, underHeading } from "../help.ts";
import { byteCount } from "../stack/agent-flags.ts";

export const GATEWAY_PORT = 7465;

const DALIUGE_PORTS = "8000,8001,8002,8084";

export interface GatewayFlags {
  host?: string;
  advertise?: string;
  httpPort?: number;
  /** False with `--no-auth`. */
  auth?: boolean;
  allowAnyone?: boolean;
  allowOrigin?: string[];
  allowHost?: string[];
  /** Those of the node, island and master managers, and of the translator. */
  daliugePorts?: number[];
  maxBody?: number;
}

const port = wholeNumber(0, 65_535);

function listOf(parse: (item: string) => string): (text: string, earlier?: string[]) => string[] {
  return (text, earlier = []) => [
    ...earlier,
    ...text.split(",").flatMap((item) => (item.trim() ? parse(item.trim()) : [])),
  ];
}

function origin(text: string): string {
  if (URL.canParse(text) && /^https?:$/.test(new URL(text).protocol)) return new URL(text).origin;
  throw new InvalidArgumentError("Give an origin such as https://eagle.icrar.org.");
}

function hostName(text: string): string {
  if (/^[\w.-]+$/.test(text)) return text;
  throw new InvalidArgumentError("Give a host's name, without a port.");
}

function fourPorts(text: string): number[] {
  const ports = text.split(",").map(wholeNumber(1, 65_535));
  if (ports.length === 4) return ports;
  throw new InvalidArgumentError(`Give four ports, as in ${DALIUGE_PORTS}.`);
}

export function httpPortOption(): Option {
  return setting(
    "--http-port <port>",
    "the port of the web page and the REST API (default: a free one; 7465 for `serve gateway`)",
  ).argParser(port);
}

/** The two flags that let strangers in have no variables, where even "false" would count as given. */
export function addGatewayFlags(command: Command): Command {
  return underHeading(HEADINGS.web, command, () =>
    command
      .addOption(httpPortOption())
      .option("--no-auth", "serve HTTP without the token, for DALiuGE's clients")
      .option("--allow-anyone", "permit --no-auth off loopback: anyone who reaches the port can run commands")
      .addOption(
        setting(
          "--allow-origin <origins>",
          "other web pages that may use the gateway, such as EAGLE, with commas",
        ).argParser(listOf(origin)),
      )
      .addOption(
        setting("--allow-host <names>", "other host names by which the gateway is called, with commas").argParser(
          listOf(hostName),
        ),
      )
      .addOption(
        setting("--daliuge-ports [ports]", "also serve as DALiuGE's node, island and master manager and its translator")
          .preset(DALIUGE_PORTS)
          .argParser(fourPorts),
      )
      .addOption(setting("--max-body <size>", "the largest HTTP request (default: 128M)").argParser(byteCount)),
  );
}

export function checkGatewayFlags({ auth, host, allowAnyone, maxBody }: GatewayFlags): void {
  if (maxBody === 0) throw inputError("--max-body leaves no room for any request", "Give a size such as 128M.");
  if (auth !== false || host === undefined || isLoopback(host) || allowAnyone) return;
  throw inputError(
    `with --no-auth, anyone who can reach ${host} could run commands as you`,
    "Leave out --host and use an SSH tunnel, or give --allow-anyone if you trust the whole network.",
  );
}

/** The flags as `freshet serve gateway` is given them. */
export function gatewayArguments(flags: GatewayFlags): string[] {
  return [
    flags.auth === false && "--no-auth",
    flags.allowAnyone && "--allow-anyone",
    flags.allowOrigin && `--allow-origin=${flags.allowOrigin}`,
    flags.allowHost && `--allow-host=${flags.allowHost}`,
    flags.daliugePorts && `--daliuge-ports=${flags.daliugePorts}`,
    flags.maxBody && `--max-body=${flags.maxBody}`,
  ].filter((argument) => typeof argument === "string");
}
