import { resolve } from "node:path";
import { readDropSpecs } from "@freshet/graph/drop-specs/read";
import { bash, file } from "@freshet/test/specs";
import { expect, it } from "vitest";
import { missingInputs } from "./missing-inputs.ts";

it("warns that a relative input is not looked for in the current folder", () => {
  const inputs = ["package.json", "no/such.fits", "~/sky.fits", "$PWD/sky.fits", "lfn:sky.fits", "made.fits"];
  const specs = [
    ...inputs.map((filepath) => file(filepath, { filepath })),
    bash("make", "", { outputs: ["made.fits"] }),
    bash("use", "", { inputs }),
  ];
  const warnings = missingInputs(readDropSpecs(specs, ""), "g");
  expect(warnings.map(({ place, remedy }) => [place, remedy.split(" A missing")[0]])).toEqual([
    ['node "package.json"', `Set its filepath to ${resolve("package.json")}.`],
    ['node "no/such.fits"', "Give its absolute path."],
  ]);
});
