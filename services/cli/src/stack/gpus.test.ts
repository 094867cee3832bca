import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { dealGpus, gpuChoice, visibleGpus } from "./gpus.ts";

afterEach(() => vi.unstubAllEnvs());

describe("an agent's GPUs", () => {
  it.each([
    ["4, 6", ["4", "6"]],
    ["GPU-8932f937,MIG-1c", ["GPU-8932f937", "MIG-1c"]],
    ["1,-1,2", ["1"]],
    ["NoDevFiles", []],
    ["", []],
  ])("are those that a CUDA_VISIBLE_DEVICES of %j shows", (variable, ids) => {
    expect(visibleGpus(variable)).toEqual(ids);
  });

  it("are otherwise counted from the driver's device files", () => {
    vi.stubEnv("CUDA_VISIBLE_DEVICES", undefined);
    const folder = mkdtempSync(join(tmpdir(), "freshet-dev-"));
    for (const name of ["nvidia2", "nvidia5", "nvidiactl", "nvidia-uvm"]) writeFileSync(join(folder, name), "");
    expect(visibleGpus(undefined, folder)).toEqual(["0", "1"]);
    rmSync(folder, { recursive: true });
  });

  it("are never another agent's on the same machine", () => {
    expect(dealGpus("1", 2, [])).toEqual([["0"], ["1"]]);
    expect(dealGpus("1", 2, ["4", "6", "7"])).toEqual([["4"], ["6"]]);
    expect(dealGpus(undefined, 2, ["4", "6", "7"])).toEqual([["4", "7"], ["6"]]);
    expect(dealGpus("3,", 2, [])).toEqual([["3"], []]);
    expect(dealGpus("0", 1, ["4"])).toEqual([[]]);
    expect(() => dealGpus("2", 2, ["4", "6"])).toThrow("needs 4 GPUs for 2 agents, but only 4,6 can be seen");
  });

  it.each(["", "all", "-1", "0,0", "1.5", "99999"])("cannot be given as %j", (text) => {
    expect(() => gpuChoice(text)).toThrow("Give a count");
  });
});
