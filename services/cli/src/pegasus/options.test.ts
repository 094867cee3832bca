import { installedPath } from "@freshet/installation/paths";
import { expect, it, onTestFinished, vi } from "vitest";
import { gatherOptions } from "./options.ts";

it("warns of a catalog that lies beside the workflow and is not read", async () => {
  const printed = vi.spyOn(console, "error").mockImplementation(() => undefined);
  onTestFinished(() => printed.mockRestore());
  const folder = installedPath("examples/word-count");
  await gatherOptions({}, installedPath("examples/two-hosts.json"));
  await gatherOptions(
    { define: [`pegasus.catalog.transformation.file=${folder}/transformations.yml`] },
    `${folder}/workflow.yml`,
  );
  expect(printed).not.toHaveBeenCalled();
  await gatherOptions({}, `${folder}/workflow.yml`);
  expect(printed).toHaveBeenCalledExactlyOnceWith(
    expect.stringContaining(`${folder}/transformations.yml: it is not read`),
  );
});
