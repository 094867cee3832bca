import type { Fault, ValuesOf } from "@freshet/graph/declared-parameters";
import type { Json } from "@freshet/graph/graph";
import { asObject } from "@freshet/graph/params";
import { parseSize } from "@freshet/input/sizes";
import type { Mount, PortMapping } from "@freshet/processes/containers/run-container";
import { COMMAND_LINE } from "../command-line/parameters.ts";

export const DOCKER = {
  image: { type: "string", required: true, description: "The image, pulled at deployment if the host lacks it." },
  docker_tag: { type: "string", aliases: ["tag"], description: "The tag, if the image's name has none." },
  docker_digest: { type: "string", aliases: ["digest"], description: "The digest, if the image's name has no tag." },
  ...COMMAND_LINE,
  command: { type: "string", description: "A shell command; or %% and the arguments for the entry point." },
  entrypoint: { type: "string", description: 'In place of the image\'s entry point; "" for none.' },
  user: { type: "string", description: "Who runs the command. By default, the uid and gid of the agent." },
  ensureUserAndSwitch: { type: "boolean", description: "Gives the user an account if the image has none for it." },
  workingDir: { type: "string", description: "Where it starts. By default, the image's or the session's folder." },
  additionalBindings: { type: "json", description: "More to mount: host[:container][:ro], with commas between." },
  portMappings: { type: "json", description: "Ports to publish: [address:]host[:container], with commas between." },
  env: { type: "json", description: 'Variables: an object, a list of names to pass on, or "all".' },
  shmSize: { type: "string", description: "The size of /dev/shm, such as 8g." },
  removeContainer: { type: "boolean", default: true, description: "Removes the container when it has ended." },
  containerIpTimeout: {
    type: "number",
    default: 600,
    min: 0,
    max: 2_000_000,
    description: "Seconds to wait for a container that %containerIp names.",
  },
} as const;

export type DockerValues = ValuesOf<typeof DOCKER>;

/** The parameters that have a syntax of their own. */
export interface DockerSettings {
  readonly mounts: Mount[];
  readonly ports: PortMapping[];
  readonly sharedMemoryBytes: number | undefined;
  /** Their values may hold placeholders. */
  readonly variables: Record<string, string>;
  /** The names of the agent's variables to pass on. */
  readonly inherited: string[];
  readonly faults: Fault[];
}

const MAX_PORT = 65_535;
/** These describe the host, and would break the image's programs. */
const HOST_ONLY = /^(?:PATH|HOME|PWD|LD_LIBRARY_PATH|TMPDIR|FRESHET_\w*)$/;

export function readDockerSettings(values: DockerValues): DockerSettings {
  const faults: Fault[] = [];
  function read<T>(name: keyof DockerValues, given: Json[], parse: (text: string) => T | undefined, form: string): T[] {
    return given.flatMap((item) => {
      const parsed = parse(typeof item === "string" ? item.trim() : JSON.stringify(item));
      if (parsed === undefined)
        faults.push({ message: `${name} cannot hold ${JSON.stringify(item)}`, remedy: `Write ${form}.` });
      return parsed === undefined ? [] : [parsed];
    });
  }
  const single = (value: Json | undefined): Json[] => (value === undefined ? [] : [value]);
  const env = read("env", single(values.env), parseEnvironment, 'a JSON object, a JSON list of names, or "all"').at(0);
  return {
    mounts: read(
      "additionalBindings",
      listed(values.additionalBindings),
      parseMount,
      "/host, /host:/container or /host:/container:ro",
    ),
    ports: read("portMappings", listed(values.portMappings), parsePort, "8080, 8080:80 or 0.0.0.0:8080:80"),
    sharedMemoryBytes: read("shmSize", single(values.shmSize), parseSize, "a size such as 512m or 8g").at(0),
    variables: env?.variables ?? {},
    inherited: env?.inherited ?? [],
    faults,
  };
}

function listed(value: Json | undefined): Json[] {
  if (Array.isArray(value)) return value;
  const items = String(value ?? "").split(",");
  return items.filter((item) => item.trim() !== "");
}

function parseMount(text: string): Mount | undefined {
  const match = /^([^:]+)(?::([/$][^:]*))?(?::(ro|rw))?$/.exec(text);
  return match ? { source: match[1], target: match[2], readOnly: match[3] === "ro" } : undefined;
}

function parsePort(text: string): PortMapping | undefined {
  const match = /^(?:(\d+\.\d+\.\d+\.\d+):)?(\d+)(?::(\d+))?(\/tcp|\/udp)?$/.exec(text);
  if (!match) return undefined;
  const [, address = "127.0.0.1", host, container = host, protocol = "/tcp"] = match;
  if (Number(host) > MAX_PORT || Number(container) > MAX_PORT) return undefined;
  return { address, hostPort: Number(host), containerPort: container + protocol };
}

function parseEnvironment(text: string): Partial<Pick<DockerSettings, "variables" | "inherited">> | undefined {
  if (text.toLowerCase() === "all")
    return { inherited: Object.keys(process.env).filter((name) => !HOST_ONLY.test(name)) };
  let json: Json;
  try {
    json = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (Array.isArray(json)) return { inherited: json.map(String) };
  const entries = Object.entries(asObject(json) ?? {});
  const variables = entries.map(([name, value]) => [name, typeof value === "string" ? value : JSON.stringify(value)]);
  return asObject(json) && { variables: Object.fromEntries(variables) };
}
