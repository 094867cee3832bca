import { Agent } from "@freshet/api/session";
import { expect, it } from "vitest";
import { nodeTable } from "./nodes.ts";

const HOUR = 3_600_000;
const agents = [
  { name: "here", alive: true },
  { name: "lost", silentMs: 9 * HOUR },
  { name: "ancient", silentMs: 25 * HOUR },
].map((agent) => Agent.create({ ...agent, busyCores: 1, cores: 2 }));
const rowsOf = (table: string): string[] => table.replace(/ +/g, " ").trimEnd().split("\n").slice(1);

it("lists an agent that has gone for a day, without its last load", () => {
  expect(rowsOf(nodeTable(agents))).toEqual([
    "here READY 1/2 0 0 B/0 B",
    "lost GONE 9 h 0 min ago",
    "... and 1 gone for more than a day; --all lists them",
  ]);
  expect(rowsOf(nodeTable(agents, true)).at(-1)).toBe("ancient GONE 25 h 0 min ago");
});
