import { appendFile, readFile, rm, writeFile } from "node:fs/promises";
import type { AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { asObject } from "@freshet/graph/params";
import { appSettings } from "@freshet/graph/settings";
import { installedPath } from "@freshet/installation/paths";
import type { Mount } from "@freshet/processes/containers/run-container";
import { findProgram } from "@freshet/processes/find-program";
import { runCommand } from "@freshet/processes/run-command";
import { CONTAINER_RUNTIMES } from "./checks.ts";
import { pathIn } from "./files.ts";
import { fieldsOf, type JobValues, textsOf } from "./parameters.ts";

type Context = AppContext<JobValues>;

const DEEPEST = 16;

/** Runs a job's program in its folder: directly, in a container, or for a sub-workflow as another `freshet run`. */
export async function launch(context: Context, host: Host, folder: string): Promise<void> {
  const { values, params } = context;
  const { execution_site: site, num_cpus: cores, memory_mb: mebibytes } = appSettings(params);
  const env = {
    PEGASUS_DAG_JOB_ID: context.oid,
    PEGASUS_WF_UUID: context.session,
    PEGASUS_WF_LABEL: String(params.pegasus_workflow ?? ""),
    PEGASUS_SITE: site,
    PEGASUS_CORES: String(cores),
    ...(mebibytes ? { PEGASUS_MEMORY: String(mebibytes) } : {}),
    ...fieldsOf(values.environment),
  };
  const [stdin, stdout, stderr] = [values.stdin, values.stdout, values.stderr].map((lfn) =>
    lfn === undefined ? undefined : { file: pathIn(folder, lfn), append: true },
  );
  // Both are appended to, so that they can be the same file.
  for (const stream of [stdout, stderr]) if (stream) await writeFile(stream.file, "");
  const common = { host, cwd: folder, env, stdin, stdout, stderr };
  const argv = [values.executable ?? "", ...textsOf(values.arguments)];
  if (values.sub_workflow) return runCommand(context, { ...common, ...subWorkflow(values, env, folder) });
  if (!values.container) return runCommand(context, { ...common, argv });

  const { type, image } = fieldsOf(values.container);
  const mounts = [...textsOf(asObject(values.container)?.mounts).map(mountOf), { source: folder }];
  if (values.link_inputs) mounts.unshift({ source: context.sessionDir, readOnly: true });
  if (type !== "docker") {
    const runtime = runtimeWords(type, image, mounts, folder, Boolean(context.gpus?.length));
    return runCommand(context, { ...common, argv: [...runtime, ...argv] });
  }

  const { runContainer } = await import("@freshet/processes/containers/run-container");
  const apart = stderr && stderr.file === stdout?.file ? { file: `${folder}.stderr` } : undefined;
  try {
    await runContainer(context, {
      ...common,
      stderr: apart ?? stderr,
      image: dockerImage(image),
      entrypoint: [],
      args: argv,
      mounts,
    });
  } finally {
    if (apart && stderr) {
      await appendFile(stderr.file, await readFile(apart.file, { flag: "a+" }));
      await rm(apart.file);
    }
  }
}

function mountOf(text: string): Mount {
  const [source, target, options = ""] = text.split(":");
  return { source, target: target || undefined, readOnly: options.split(",").includes("ro") };
}

function dockerImage(image: string): string {
  const name = image.replace(/^docker:\/+/, "");
  if (!name.includes("://") && !name.startsWith("/")) return name;
  throw new Error(`the image ${image} is an archive; load it with docker load, and name it as docker:///NAME:TAG`);
}

function runtimeWords(type: string, image: string, mounts: Mount[], folder: string, hasGpus: boolean): string[] {
  const program = CONTAINER_RUNTIMES[type]?.find((name) => findProgram(name));
  if (!program) throw new Error(`this host cannot run a container of type ${type}`);
  const specs = mounts.map(({ source, target = source, readOnly }) => `${source}:${target}${readOnly ? ":ro" : ""}`);
  if (type === "shifter") {
    const volumes = specs.slice(0, -1).map((spec) => `--volume=${spec}`);
    return [program, `--image=${image.replace(/^\w+:\/\/+/, "")}`, `--workdir=${folder}`, ...volumes];
  }
  const location = image.replace(/^file:\/\//, "").replace(/^(\w+):\/\/\/+/, "$1://");
  const binds = specs.flatMap((spec) => ["--bind", spec]);
  return [program, "exec", ...(hasGpus ? ["--nv"] : []), ...binds, "--pwd", folder, location];
}

function subWorkflow(
  values: JobValues,
  jobEnvironment: Record<string, string>,
  folder: string,
): { argv: string[]; env: Record<string, string | undefined> } {
  const depth = Number(process.env.FRESHET_WORKFLOW_DEPTH ?? 0) + 1;
  if (depth > DEEPEST) throw new Error(`sub-workflows are nested more than ${DEEPEST} deep`);
  // This agent's own settings would send the inner run to the outer one's services.
  const ours = Object.keys(process.env).filter((name) => name.startsWith("FRESHET_"));
  const env = {
    ...Object.fromEntries(ours.map((name) => [name, undefined])),
    ...jobEnvironment,
    PWD: fieldsOf(values.sub_workflow).folder,
    FRESHET_WORKFLOW_DEPTH: String(depth),
    FRESHET_PEGASUS_PROPERTIES: JSON.stringify(fieldsOf(asObject(values.sub_workflow)?.properties)),
  };
  const command = [process.execPath, installedPath("services/cli/dist/freshet.js"), "run"];
  return { argv: [...command, ...textsOf(values.arguments), "--state-dir", `${folder}/.freshet`], env };
}
