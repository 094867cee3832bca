import { appendFile, readFile, realpath, rm } from "node:fs/promises";
import type { AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { asObject } from "@freshet/graph/params";
import { shellWord } from "@freshet/input/shell-words";
import type { ContainerRun, Mount } from "@freshet/processes/containers/run-container";
import { findProgram } from "@freshet/processes/find-program";
import { gpuEnvironment } from "@freshet/processes/run-command";
import { CONTAINER_RUNTIMES } from "./checks.ts";
import { Images } from "./images.ts";
import { fieldsOf, type JobValues, textsOf } from "./parameters.ts";
import { programWords, setupWords } from "./shell.ts";

type Context = AppContext<JobValues>;
type Environment = Record<string, string>;

/** Where Pegasus shows a job its folder in a Singularity container. Workflows name that path. */
const PEGASUS_FOLDER = "/srv";
const HOSTS_OWN = ["TMPDIR", "TMP", "TEMP"];

export async function runInDocker(
  context: Context,
  run: Pick<ContainerRun, "host" | "stdin" | "stdout" | "stderr"> & { cwd: string; env: Environment },
): Promise<void> {
  const { runContainer } = await import("@freshet/processes/containers/run-container");
  const { stdout, stderr, cwd } = run;
  const { env, preparations } = splitEnvironment(context.values, run.env);
  const apart = stderr && stderr.file === stdout?.file ? { file: `${cwd}.stderr` } : undefined;
  try {
    await runContainer(context, {
      ...run,
      env,
      stderr: apart ?? stderr,
      image: dockerImage(fieldsOf(context.values.container).image),
      entrypoint: [],
      args: programWords(context.values, preparations),
      mounts: await mountsOf(context, cwd),
    });
  } finally {
    if (apart && stderr) {
      await appendFile(stderr.file, await readFile(apart.file, { flag: "a+" }));
      await rm(apart.file);
    }
  }
}

/** The command that runs a job in a Singularity or Shifter container. */
export async function runtimeCommand(
  context: Context,
  host: Host,
  folder: string,
  environment: Environment,
): Promise<{ argv: string[]; env: Environment }> {
  const { values } = context;
  const { type, image, image_input } = fieldsOf(values.container);
  const programs = CONTAINER_RUNTIMES[type] ?? [];
  // Apptainer also answers to its older name, so that one works whichever a setup script brings.
  const program = programs.find((name) => findProgram(name)) ?? (values.setup_script && programs.at(-1));
  if (!program) throw new Error(`this host cannot run a container of type ${type}`);
  const runtime = [...setupWords(values), program];
  const mounts = await mountsOf(context, folder);
  const further = textsOf(asObject(values.container)?.arguments);
  const { env, preparations } = splitEnvironment(values, environment);
  if (type === "shifter") {
    const volumes = mounts.slice(0, -1).map((mount) => `--volume=${specOf(mount)}`);
    const options = [`--image=${image.replace(/^\w+:\/\/+/, "")}`, `--workdir=${folder}`, ...volumes, ...further];
    return { argv: [...runtime, ...options, ...programWords(values, preparations)], env };
  }

  if (!mounts.some(({ target }) => target === PEGASUS_FOLDER)) mounts.push({ source: folder, target: PEGASUS_FOLDER });
  const staged = await context.inputs.find(({ port }) => image_input && port === image_input)?.asFile();
  const file = staged ?? (await host.shared(Images).pathOf(context, image, runtime, folder));
  const options = [
    "--no-home",
    ...(context.gpus?.length ? ["--nv"] : []),
    ...mounts.flatMap((mount) => ["--bind", specOf(mount)]),
    ...["--pwd", folder, ...further],
  ];
  // The runtime refuses to set HOME, and needs the host's for itself.
  const { HOME = folder, ...passed } = env;
  const unset = HOSTS_OWN.filter((name) => !(name in env)).map((name) => `unset ${name}`);
  const inside = programWords(values, [`export HOME=${shellWord(HOME)}`, ...unset, ...preparations]);
  // Only under this prefix does a variable win over the image's own, and survive --cleanenv.
  const profiles = Object.entries(fieldsOf(values.environment)).filter(([name]) => name in passed);
  const prefixed = [...profiles, ...Object.entries(gpuEnvironment(context))].map(([name, value]) => [
    `${program.toUpperCase()}ENV_${name}`,
    value,
  ]);
  return {
    argv: [...runtime, "exec", ...options, file, ...inside],
    env: { ...passed, ...Object.fromEntries(prefixed) },
  };
}

/** Variables that build on the image's own are set by a shell inside the container. The rest are passed as they are. */
function splitEnvironment(
  values: JobValues,
  { PATH, ...env }: Environment,
): { env: Environment; preparations: string[] } {
  const expanding = textsOf(asObject(values.container)?.expanding).filter(
    (name) => /^[A-Za-z_]\w*$/.test(name) && name in env,
  );
  const exports = expanding.map((name) => `export ${name}="${env[name].replace(/["`\\]|\$(?![A-Za-z_])/g, "\\$&")}"`);
  return {
    env: Object.fromEntries(Object.entries(env).filter(([name]) => !expanding.includes(name))),
    preparations: [...pathPreparations(values, PATH), ...exports],
  };
}

/** The image's PATH stays. The container's own profile goes before it, and any other, written for a host, after. */
function pathPreparations(values: JobValues, profile: string | undefined): string[] {
  const own = fieldsOf(values.container).path;
  const word = (path = ""): string[] => {
    const folders = path.split(":").filter((folder) => !/^(\$PATH|\$\{PATH\})?$/.test(folder));
    return folders.length > 0 ? [shellWord(folders.join(":"))] : [];
  };
  const parts = [...word(own), '"$PATH"', ...(profile === own ? [] : word(profile))];
  return parts.length > 1 ? [`export PATH=${parts.join(":")}`] : [];
}

/** The job's folder comes last. Linked inputs lead to the session's folder, or to the user's own files. */
async function mountsOf({ values, sessionDir, inputs }: Context, folder: string): Promise<Mount[]> {
  const linked = new Set<string>();
  if (values.link_inputs) {
    const session = await realpath(sessionDir);
    linked.add(session);
    for (const input of inputs.filter(({ port, completed }) => port && completed)) {
      const path = await realpath(await input.asFile());
      if (!path.startsWith(`${session}/`)) linked.add(path);
    }
  }
  const listed = textsOf(asObject(values.container)?.mounts).map(mountOf);
  return [...[...linked].map((source) => ({ source, readOnly: true })), ...listed, { source: folder }];
}

function mountOf(text: string): Mount {
  const [source, target, options = ""] = text.split(":");
  return { source, target: target || undefined, readOnly: options.split(",").includes("ro") };
}

function specOf({ source, target = source, readOnly }: Mount): string {
  return `${source}:${target}${readOnly ? ":ro" : ""}`;
}

function dockerImage(image: string): string {
  const name = image.replace(/^docker:\/+/, "");
  if (!name.includes("://") && !name.startsWith("/")) return name;
  throw new Error(`the image ${image} is an archive; load it with docker load, and name it as docker:///NAME:TAG`);
}
