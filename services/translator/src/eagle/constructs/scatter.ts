import { countOf, type Rule } from "./construct.ts";
import { behindApps } from "./embedded-apps.ts";

/** What is in a Scatter exists once per copy. Its input app runs once, and writes to every copy. */
export const scatter: Rule = (node, around, outline) => {
  const copies = countOf(node, ["num_of_copies", "num_of_splits", "number_of_copies"], outline);
  const scope = outline.addScope("Scatter", node, around, () => copies);
  scope.items = node.items;
  return behindApps(node, around, scope, outline);
};
