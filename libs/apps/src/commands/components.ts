import { type Component, defineApp } from "@freshet/components/component";
import { openEndedArguments } from "@freshet/graph/own-arguments";
import { findProgram } from "@freshet/processes/find-program";
import { daliugeApp } from "../class-names.ts";
import type { Streams } from "./bash/bash.ts";
import { commandTakes } from "./command-line/own-arguments.ts";
import { COMMAND_LINE, checkCommand } from "./command-line/parameters.ts";
import { DOCKER, readDockerSettings } from "./docker/settings.ts";

function missing(program: string, remedy: string): string | undefined {
  return findProgram(program) ? undefined : `${program} was not found. ${remedy}`;
}

function bash(name: string, summary: string, streams: Streams): Component {
  return defineApp({
    ...daliugeApp(`bash_shell_app.${name}`),
    summary,
    parameters: COMMAND_LINE,
    streaming: streams.stdin,
    check: checkCommand,
    takes: commandTakes,
    unavailable: async () => (findProgram("/bin/bash") ? undefined : missing("bash", "Install it.")),
    load: async (host) => (await import("./bash/bash.ts")).bashApp(host, streams),
  });
}

function dynlib(name: string, summary: string, streaming: boolean): Component {
  return defineApp({
    ...daliugeApp(`dynlib.${name}`),
    summary,
    parameters: {
      lib: {
        type: "string",
        required: true,
        aliases: ["libpath"],
        description: "The shared library: a path, or a name for the system to find.",
      },
    },
    streaming,
    takes: (names, { params }) => openEndedArguments(names, params),
    unavailable: async (host) => missing(host.settings.python, "Libraries are loaded by Python 3: install it."),
    load: async (host) => (await import("./dynlib/dynlib.ts")).dynlibApp(host, streaming),
  });
}

export const COMMAND_APPS: Component[] = [
  bash("BashShellApp", "Runs a bash command.", {}),
  bash("StreamingOutputBashApp", "Runs a bash command and streams what it prints to its first output.", {
    stdout: true,
  }),
  bash("StreamingInputBashApp", "Runs a bash command that reads its streaming input as it is written.", {
    stdin: true,
  }),
  bash("StreamingInputOutputBashApp", "Runs a bash command between two streams.", { stdin: true, stdout: true }),
  dynlib("DynlibApp", "Runs a function of a shared library.", false),
  dynlib("DynlibProcApp", "Runs a function of a shared library, exactly as DynlibApp does.", false),
  dynlib("DynlibStreamApp", "Hands its streaming inputs to a shared library as they are written.", true),
  defineApp({
    ...daliugeApp("mpi.MPIApp"),
    summary: "Runs a command as the ranks of an MPI job.",
    parameters: {
      ...COMMAND_LINE,
      num_of_procs: { type: "integer", default: 1, min: 1, aliases: ["maxprocs"], description: "How many ranks." },
      one_communicator: {
        type: "boolean",
        default: false,
        description: "The drop is one rank of an Mpi node, and rank 0 starts them all. Unrolling sets this.",
      },
      args: { type: "json", description: "The command's arguments, as a list or a text." },
    },
    check: (node) => checkCommand(node),
    takes: (names, node) => commandTakes(names, node),
    unavailable: async () => missing("mpirun", "Install Open MPI, or load its module."),
    load: async (host) => (await import("./mpi/mpi.ts")).mpiApp(host),
  }),
  defineApp({
    ...daliugeApp("dockerapp.DockerApp"),
    summary: "Runs a command in a Docker container.",
    parameters: DOCKER,
    effects: (values) => (readDockerSettings(values).ports.length > 0 ? "it listens on a port" : undefined),
    check: ({ values }) => readDockerSettings(values).faults,
    takes: (names, node) => commandTakes(names, node),
    unavailable: async (host) =>
      host.shared((await import("@freshet/processes/containers/docker")).Docker).unavailable(),
    load: async (host) => (await import("./docker/docker-app.ts")).dockerApp(host),
  }),
];
