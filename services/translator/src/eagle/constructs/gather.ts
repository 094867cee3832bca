import { textOf } from "@freshet/graph/drop-specs/text";
import { isAppComponent, roleOf } from "../categories.ts";
import { type LogicalNode, lastPort, settingOf } from "../logical-graph.ts";
import { homeOf, isWithin, type Outline, type Step, type Wire } from "../outline.ts";
import { shifted } from "../pairing.ts";
import { ALL, Batches } from "./batches.ts";
import { countOf, type Rule } from "./construct.ts";
import { builtInApp, chosenApp, EmbeddedApps } from "./embedded-apps.ts";
import { entriesOf } from "./entries.ts";

/** A Gather and what is in it exist once for every `num_of_inputs` instances of its input. */
export const gather: Rule = (node, around, outline) => {
  const batches = new Batches(node, around, outline, widthOf(node, outline));
  const { scope } = batches;
  const apps = new EmbeddedApps(node, scope, outline);
  const chosen = chosenApp(node, "input") ?? chosenApp(node, "output");
  const departures: (() => void)[] = [];

  function standIn(): Step {
    const message = "this Gather has no application, so its inputs are joined end to end";
    outline.findings.warning(node, message, "Give it an input application in EAGLE.");
    return apps.add("input", builtInApp("dlg.apps.simple.CopyApp"));
  }

  return {
    scope,
    receive(arrival, { side, inside }) {
      if (!inside && (side === "input" || apps.at("output") === apps.at("input"))) batches.receive(arrival);
      else {
        // What comes back from inside needs an app of its own, or there would be a cycle.
        const app = chosenApp(node, "output") ?? chosen ?? builtInApp("dlg.apps.simple.CopyApp");
        outline.addWire({ ...arrival, target: apps.add("output", app) });
      }
    },
    send({ side, inside, other }, deliver) {
      const toApp = roleOf(other) === "drop" && isAppComponent(other);
      const depart = (): void => {
        const app = apps.at(inside || (side === "input" && chosenApp(node, "output")) ? "input" : "output");
        if (app || !toApp) deliver(app ?? standIn());
        else for (const { source } of batches.arrivals) deliver(source, (target) => onward(batches, source, target));
      };
      // Links keep their order, except where it is not yet known whether there is an output app or what arrives.
      if (chosen && inside) depart();
      else departures.push(depart);
    },
    depart() {
      for (const depart of departures) depart();
    },
    finish() {
      const entries = apps.at("input") ? [] : entriesOf(scope, outline);
      const entry = entries.find((step) => step.isApp) ?? entries.at(0);
      const app = apps.at("input");
      if (app) batches.feed(app);
      else if (entry) batches.feed(entry, lastPort(entry.component, "InputPort"));
      if (batches.arrivals.length === 0) {
        const remedy = "Link a data node to the Gather itself, and not to an app inside it.";
        outline.findings.warning(node, "this Gather has no input, so it exists once", remedy);
      } else if (!app && !entry && departures.length === 0) {
        outline.findings.warning(node, "nothing in this Gather takes its inputs", "Give it an input application.");
      }
      apps.finish();
    },
  };
};

function widthOf(node: LogicalNode, outline: Outline): number | undefined {
  const names = ["num_of_inputs", "number_of_inputs"];
  const given = settingOf(node, ...names);
  if (given === undefined) return undefined;
  return /^\s*all\s*$/i.test(textOf(given)) ? ALL : countOf(node, names, outline);
}

/**
 * A Gather without an app hands its inputs straight to an app. If that is in their own Scatter, each batch starts the
 * next one, which bounds how many copies run at once.
 */
function onward(batches: Batches, source: Step, target: Step): Wire["pair"] {
  const home = homeOf(target);
  if (isWithin(home, batches.scope)) return batches.ruleFor(source, target);
  if (home.kind !== "Scatter" || home !== homeOf(source)) return undefined;
  return () => shifted(home, source.scope, target.scope, batches.width);
}
