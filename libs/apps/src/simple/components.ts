import type { App, AppContext } from "@freshet/components/app";
import { type Component, defineApp } from "@freshet/components/component";
import type { Host } from "@freshet/components/host";
import { openEndedArguments } from "@freshet/graph/own-arguments";
import { daliugeApp } from "../class-names.ts";
import { namesOfCopies, namesOfDrops } from "../drop-names.ts";
import { checkAxes } from "./axes.ts";
import {
  AVERAGE,
  DICT_GATHER,
  NPY_GATHER,
  NPY_SCATTER,
  RANDOM_ARRAY,
  RANDOM_LIST,
  SCATTER,
  SLEEP,
} from "./parameters.ts";

type ArrayApps = typeof import("./arrays.ts");

function arrayApp<Values>(
  pick: (apps: ArrayApps) => (context: AppContext<Values>, host: Host) => Promise<void>,
  code?: App<Values>["code"],
): (host: Host) => Promise<App<Values>> {
  return async (host) => {
    const run = pick(await import("./arrays.ts"));
    return { code, run: (context) => run(context, host) };
  };
}

async function doNothing(): Promise<App> {
  return { run() {} };
}

async function copyAll(): Promise<App> {
  return { code: namesOfCopies, run: (await import("./copy.ts")).copyInputs };
}

const CONSTRUCTS = "Comment Description ExclusiveForce Gather GlobalVariable GroupBy Loop MKN Scatter SubGraph".split(
  " ",
);

export const SIMPLE_APPS: Component[] = [
  defineApp({
    ...daliugeApp(
      "simple.NullBarrierApp",
      "dlg.apps.app_base.BarrierAppDROP",
      "dlg.drop.BarrierAppDROP",
      "dfms.drop.BarrierAppDROP",
    ),
    summary: "Waits for its inputs and does nothing.",
    parameters: {},
    load: doNothing,
  }),
  defineApp({
    ...daliugeApp(
      "simple.PythonApp",
      "dlg.apps.simple.DALiuGEApp",
      ...CONSTRUCTS.map((name) => `dlg.apps.constructs.${name}Drop`),
    ),
    summary: "A palette's placeholder. It does nothing.",
    parameters: {},
    load: doNothing,
  }),
  defineApp({
    ...daliugeApp("simple.SleepApp", "test.graphsRepository.SleepApp"),
    summary: "Waits for some time.",
    parameters: SLEEP,
    load: async () => ({ run: (await import("./sleep.ts")).sleep }),
  }),
  defineApp({
    ...daliugeApp("simple.CopyApp"),
    summary: "Copies all its inputs, in order, into each output.",
    parameters: {},
    load: copyAll,
  }),
  defineApp({
    ...daliugeApp("simple.SleepAndCopyApp", "test.graphsRepository.SleepAndCopyApp"),
    summary: "Waits for some time, then copies its inputs into each output.",
    parameters: SLEEP,
    async load() {
      const [{ sleep }, { copyInputs }] = await Promise.all([import("./sleep.ts"), import("./copy.ts")]);
      return {
        code: namesOfCopies,
        async run(context) {
          await sleep(context);
          await copyInputs(context);
        },
      };
    },
  }),
  defineApp({
    ...daliugeApp("simple.SimpleBranch"),
    summary: "Goes on with its first output if result is true, and with its second if not.",
    parameters: { result: { type: "boolean", default: true, description: "Which way to take." } },
    load: async () => ({ run: (await import("./branch.ts")).branch }),
  }),
  defineApp({
    ...daliugeApp("simple.HelloWorldApp"),
    summary: "Writes a greeting, to its input's first element if it has an input.",
    parameters: { greet: { type: "string", default: "World", description: "Whom to greet." } },
    load: arrayApp((apps) => apps.helloWorld),
  }),
  defineApp({
    ...daliugeApp("simple.RandomArrayApp"),
    summary: "Writes a pickled array of random numbers.",
    parameters: RANDOM_ARRAY,
    effects: () => "it writes random data",
    load: arrayApp((apps) => apps.randomArray),
  }),
  defineApp({
    ...daliugeApp("simple.ListAppendThrashingApp"),
    summary: "Keeps a core busy, then writes a pickled list of random numbers.",
    parameters: RANDOM_LIST,
    effects: () => "it writes random data",
    load: arrayApp((apps) => apps.randomList),
  }),
  defineApp({
    ...daliugeApp("simple.AverageArraysApp"),
    summary: "Averages the elements, or rows, of all its pickled inputs.",
    parameters: AVERAGE,
    load: arrayApp((apps) => apps.average),
  }),
  defineApp({
    ...daliugeApp("simple.PickOne"),
    summary: "Takes the first element off a pickled list or array. The output named rest_array gets the rest.",
    parameters: {},
    load: arrayApp((apps) => apps.pickOne, namesOfDrops),
  }),
  defineApp({
    ...daliugeApp("simple.GenericScatterApp"),
    summary: "Splits a pickled list or array into nearly equal parts, one for each output.",
    parameters: SCATTER,
    load: arrayApp((apps) => apps.scatter),
  }),
  defineApp({
    ...daliugeApp("simple.GenericNpyScatterApp"),
    summary: "Splits .npy arrays into nearly equal parts, one for each output.",
    parameters: NPY_SCATTER,
    check: ({ values }) => checkAxes("scatter_axes", values.scatter_axes),
    load: arrayApp((apps) => apps.npyScatter),
  }),
  defineApp({
    ...daliugeApp("simple.GenericGatherApp"),
    summary: "Joins the bytes of its inputs, in order.",
    parameters: {},
    load: copyAll,
  }),
  defineApp({
    ...daliugeApp("simple.GenericNpyGatherApp"),
    summary: "Reduces and combines .npy arrays into one.",
    parameters: NPY_GATHER,
    check: ({ values }) => checkAxes("reduce_axes", values.reduce_axes),
    load: arrayApp((apps) => apps.npyGather),
  }),
  defineApp({
    ...daliugeApp("simple.ArrayGatherApp"),
    summary: "Gathers its inputs' values into a pickled list.",
    parameters: {},
    load: arrayApp((apps) => apps.gatherList),
  }),
  defineApp({
    ...daliugeApp("simple.DictGatherApp"),
    summary: "Gathers its inputs' values, and its arguments, into a pickled dict by name.",
    parameters: DICT_GATHER,
    takes: (names, { params }) => openEndedArguments(names, params),
    load: arrayApp((apps) => apps.gatherDict, namesOfDrops),
  }),
];
