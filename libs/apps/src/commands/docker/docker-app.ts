import type { App, AppContext, Code, CodeContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { daliugeEnvironment, expandVariables } from "@freshet/components/path-variables";
import { Docker, hasVersion } from "@freshet/processes/containers/docker";
import { type ContainerRun, runContainer } from "@freshet/processes/containers/run-container";
import { commandCode } from "../command-line/command-code.ts";
import { CommandLine, withShellArguments } from "../command-line/command-line.ts";
import { commandOf } from "../command-line/parameters.ts";
import { splitWords } from "../command-line/split-words.ts";
import { ensureAccount, type Identity } from "./accounts.ts";
import { ContainerAddresses } from "./addresses.ts";
import { dropMounts, resolveMounts } from "./mounts.ts";
import { type DockerSettings, type DockerValues, readDockerSettings } from "./settings.ts";

type Context = AppContext<DockerValues>;

/** What every instance of a node shares. */
interface Image extends Identity {
  readonly name: string;
  /** The digest of its configuration and layers. */
  readonly id: string;
  readonly workingDir: string | undefined;
}

/** Many images have no bash. */
const SHELL = ["/bin/sh", "-c", 'command -v bash >/dev/null && exec bash "$@"; exec /bin/sh "$@"', "sh"];
const NO_SHELL = "%%";
/** EAGLE fills this in on every new node, and DALiuGE ignores it. */
const PALETTE_TAG = "1.0";

export function dockerApp(host: Host): App<DockerValues> {
  const images = new WeakMap<DockerValues, Image>();
  const addresses = new ContainerAddresses();

  async function imageFor(values: DockerValues, signal: AbortSignal): Promise<Image> {
    const image = images.get(values) ?? (await prepareImage(host, values, signal));
    images.set(values, image);
    return image;
  }

  async function run(context: Context): Promise<void> {
    const { values, session, signal } = context;
    const image = await imageFor(values, signal);
    const settings = readDockerSettings(values);
    const line = await CommandLine.of(context, host, (placeholder) =>
      placeholder.kind === "containerIp"
        ? async () => [
            { text: await addresses.waitFor(session, placeholder.target, values.containerIpTimeout, signal) },
          ]
        : undefined,
    );
    const env = await environmentOf(context, settings, line);
    let withdraw: (() => void) | undefined;
    const start = (command: Pick<ContainerRun, "entrypoint" | "args" | "shown">): Promise<void> =>
      runContainer(context, {
        ...command,
        host,
        image: image.name,
        user: image.user,
        cwd: values.workingDir ? expandVariables(values.workingDir, context) : (image.workingDir ?? context.sessionDir),
        env,
        mounts: [...dropMounts(context, line.drops), ...image.mounts, ...resolveMounts(context, settings.mounts)],
        ports: settings.ports,
        sharedMemoryBytes: settings.sharedMemoryBytes,
        keep: !values.removeContainer,
        started(address) {
          if (address) withdraw = addresses.publish(session, [context.oid, context.name], address);
        },
      });
    const command = commandOf(values, context.params);
    try {
      if (command === "" || command.startsWith(NO_SHELL)) {
        const entrypoint =
          values.entrypoint === undefined ? undefined : splitWords([values.entrypoint]).filter(Boolean);
        await start({ entrypoint, args: await line.words(command.slice(NO_SHELL.length)) });
      } else {
        const script = await line.script(command);
        await withShellArguments(script, context.sessionDir, (args, shown) =>
          start({ entrypoint: SHELL, args, shown }),
        );
      }
    } finally {
      withdraw?.();
    }
  }

  async function code(context: CodeContext<DockerValues>): Promise<Code> {
    const { values, params, signal } = context;
    const options = { withoutPrograms: true, variables: readDockerSettings(values).inherited };
    const { parts, doubt } = await commandCode(context, commandOf(values, params), host, options);
    return { parts: [{ name: "image", hash: (await imageFor(values, signal)).id }, ...parts], doubt };
  }

  return { prepare: async (values, signal) => void (await imageFor(values, signal)), code, run };
}

async function prepareImage(host: Host, values: DockerValues, signal: AbortSignal): Promise<Image> {
  const docker = host.shared(Docker);
  await docker.ping();
  let name = imageName(values);
  try {
    await docker.ensureImage(name, signal);
  } catch (error) {
    if (name !== `${values.image.trim()}:${PALETTE_TAG}`) throw error;
    name = values.image.trim();
    await docker.ensureImage(name, signal);
  }
  const { Config, Id: id } = await (await docker.client()).getImage(name).inspect();
  const { user, ensureUserAndSwitch = user === undefined } = values;
  const identity = ensureUserAndSwitch ? await ensureAccount(host, name, user) : { user, mounts: [] };
  return { name, id, workingDir: Config?.WorkingDir || undefined, ...identity };
}

function imageName({ image, docker_tag: tag, docker_digest: digest }: DockerValues): string {
  const name = image.trim();
  if (hasVersion(name)) return name;
  if (digest) return `${name}@${digest.includes(":") ? "" : "sha256:"}${digest}`;
  return tag ? `${name}:${tag}` : name;
}

async function environmentOf(
  context: Context,
  settings: DockerSettings,
  line: CommandLine,
): Promise<Record<string, string>> {
  const inherited = Object.entries(process.env).filter(([name]) => settings.inherited.includes(name));
  const env = { ...(Object.fromEntries(inherited) as Record<string, string>), ...daliugeEnvironment(context) };
  for (const [name, template] of Object.entries(settings.variables)) env[name] = await line.text(template);
  return env;
}
