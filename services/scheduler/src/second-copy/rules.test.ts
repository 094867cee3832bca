import { DropPath } from "@freshet/api/paths";
import { Agent } from "@freshet/api/session";
import { sketch } from "@freshet/test/sketch";
import { expect, it } from "vitest";
import { dropsToCopy, holderFor } from "./rules.ts";

it("copies the persistent drops that the session makes, unless others name their paths", () => {
  const persist = { persist: true };
  const graph = sketch("i>A A>a A>b A>c A>d", { i: persist, a: persist, c: persist, d: persist });
  const path = (oid: string, standsAlone: boolean) => DropPath.create({ drop: graph.oids.indexOf(oid), standsAlone });
  expect(dropsToCopy(graph, [path("c", true), path("d", false)]).map((drop) => graph.oids[drop])).toEqual(["a", "c"]);
});

it.each<[string, Partial<Agent>[], string | undefined]>([
  ["the next by name", [{ name: "a" }, { name: "z" }, { name: "n" }], "n"],
  ["the first after the last", [{ name: "b" }, { name: "a" }], "a"],
  [
    "one on another machine",
    [
      { name: "n", host: "m" },
      { name: "a", site: "far" },
    ],
    "a",
  ],
  ["one at the same site", [{ name: "n", site: "far" }, { name: "a" }], "a"],
  [
    "none that is leaving or silent",
    [
      { name: "n", draining: true },
      { name: "o", alive: false },
    ],
    undefined,
  ],
])("gives the copies of m to %s", (_, others, expected) => {
  const agents = [{ name: "m" }, ...others].map((each) => Agent.create({ alive: true, host: each.name, ...each }));
  expect(holderFor(agents[0], agents)?.name).toBe(expected);
});
