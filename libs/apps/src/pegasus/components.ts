import { type Component, defineApp } from "@freshet/components/component";
import { checkJob, checkStageIn, checkStageOut } from "./checks.ts";
import { HOOK, JOB, STAGE_IN, STAGE_OUT } from "./parameters.ts";

/** What the translator makes of a Pegasus workflow. Each link's port is the logical name of its file. */
export const PEGASUS_APPS: Component[] = [
  defineApp({
    dropclass: "freshet.pegasus.Job",
    summary: "Runs a program in a folder of its own, with its files under their logical names.",
    parameters: JOB,
    effects: () => "it is part of a Pegasus workflow",
    check: ({ values }) => checkJob(values),
    load: async (host) => (await import("./job.ts")).jobApp(host),
  }),
  defineApp({
    dropclass: "freshet.pegasus.StageIn",
    summary: "Fetches a logical file from the first of its replicas that works, and checks its checksum.",
    parameters: STAGE_IN,
    effects: () => "it is part of a Pegasus workflow",
    waits: true,
    check: ({ values }) => checkStageIn(values),
    load: async (host) => (await import("./stage-in.ts")).stageInApp(host),
  }),
  defineApp({
    dropclass: "freshet.pegasus.StageOut",
    summary: "Delivers files to a site's storage, and registers them in the replica catalog.",
    parameters: STAGE_OUT,
    effects: () => "it is part of a Pegasus workflow",
    waits: true,
    check: ({ values }) => checkStageOut(values),
    load: async (host) => (await import("./stage-out.ts")).stageOutApp(host),
  }),
  defineApp({
    dropclass: "freshet.pegasus.Hook",
    summary: "Runs a workflow's shell hooks when it starts or ends.",
    parameters: HOOK,
    effects: () => "it is part of a Pegasus workflow",
    waits: true,
    load: async (host) => (await import("./hooks.ts")).hookApp(host),
  }),
];
