import type { AppContext, Input, LinkedDrop, Output } from "@freshet/components/app";
import { groupBy } from "@freshet/input/lists";
import type { Links } from "./assemble.ts";
import { inputText } from "./input-text.ts";
import { type Argument, argumentsOf } from "./parameters.ts";
import type { Placeholder, Side } from "./placeholders.ts";

/** Gives a placeholder's texts: one for each drop that it names. */
export type Lookup = () => Promise<string[]>;

type Drop = Input | Output;

/** What the placeholders of one attempt stand for. */
export class LinkedDrops implements Links {
  /** The paths that have been handed out, which a container must be able to reach. */
  readonly paths = new Map<Drop, string>();
  readonly arguments: ReadonlyMap<string, Argument>;
  private readonly context: AppContext<unknown>;
  private byName: Map<string, Drop[]> | undefined;
  /** The port that stands for the inputs which name none. */
  private adopting: string | undefined;

  constructor(context: AppContext<unknown>) {
    this.context = context;
    this.arguments = argumentsOf(context.params);
  }

  has(name: string): boolean {
    const drops = this.named(name);
    // A drop's own name does not hide an argument.
    return drops.length > 0 && (!this.arguments.has(name) || drops[0].port === name || name === this.adopting);
  }

  supplies(name: string): boolean {
    return this.has(name) && this.named(name).some(hasContent);
  }

  find(placeholder: Placeholder): Lookup | undefined {
    if (placeholder.kind === "name") {
      const { name } = placeholder;
      return this.has(name)
        ? () => inTurn(this.named(name).filter(hasContent), (drop) => this.text(drop, name))
        : undefined;
    }
    if (placeholder.kind !== "link") return undefined;
    const { side, url, key } = placeholder;
    const drops = typeof key === "number" ? this.ordered(side, url).slice(key, key + 1) : this.identified(side, key);
    return drops.length > 0 ? () => inTurn(drops, (drop) => (url ? drop.dataUrl : this.path(drop))) : undefined;
  }

  /** By oid, else by port, else by name. Where inputs and outputs share one, it means the inputs. */
  private named(name: string): Drop[] {
    if (!this.byName) {
      const { inputs, outputs } = this.context;
      const groups = (["name", "port", "oid"] as const).flatMap((key) =>
        [outputs, inputs].map((drops) => groupBy<Drop>(drops, (drop) => drop[key])),
      );
      this.byName = new Map(groups.flatMap((group) => [...group]));
      this.adoptUnnamed(this.byName);
    }
    return this.byName.get(name) ?? [];
  }

  /** `dlg unroll` leaves a Gather's inputs without a port. They belong to the one input port that has nothing else. */
  private adoptUnnamed(byName: Map<string, Drop[]>): void {
    const unnamed = this.context.inputs.filter(({ port }) => port === "");
    const bare = [...this.arguments].filter(
      ([name, { isInputPort, value }]) => isInputPort && (value ?? "") === "" && !byName.has(name),
    );
    if (unnamed.length === 0 || bare.length !== 1) return;
    [[this.adopting]] = bare;
    byName.set(this.adopting, unnamed);
  }

  /** DALiuGE counts only files for `%i0`, and only the rest for `%iDataURL0`. Here the count goes on with the others. */
  private ordered(side: Side, url: boolean): Drop[] {
    const drops: readonly Drop[] = this.context[side];
    const files = drops.filter(isOnDisk);
    const others = drops.filter((drop) => !isOnDisk(drop));
    return url ? [...others, ...files] : [...files, ...others.filter((drop) => drop.storage !== "null")];
  }

  private identified(side: Side, id: string): Drop[] {
    const drops: readonly Drop[] = this.context[side];
    const exact = drops.filter(({ oid, params }) => oid === id || params.uid === id);
    if (exact.length > 0) return exact;
    return drops.filter(({ params, port, name }) => [String(params.lg_key), port, name].includes(id));
  }

  private async text(drop: Drop, name: string): Promise<string> {
    const encoding = this.arguments.get(name)?.encoding;
    if (encoding === "dataurl") return drop.dataUrl;
    const text = isInput(drop) ? await inputText(drop, encoding, name) : undefined;
    return text ?? (await this.path(drop));
  }

  private async path(drop: Drop): Promise<string> {
    if (drop.storage === "null" || (isInput(drop) && !drop.completed)) return "/dev/null";
    const path = this.paths.get(drop) ?? drop.path ?? (await drop.asFile());
    this.paths.set(drop, path);
    return path;
  }
}

export function isInput(drop: Drop): drop is Input {
  return "completed" in drop;
}

function isOnDisk({ storage }: LinkedDrop): boolean {
  return storage === "file" || storage === "directory";
}

function hasContent(drop: Drop): boolean {
  return !isInput(drop) || (drop.completed && drop.storage !== "null" && (drop.storage !== "memory" || drop.size > 0));
}

/** One at a time, since a gather may have more inputs than a process may have open files. No drop is an empty text. */
async function inTurn(drops: readonly Drop[], textOf: (drop: Drop) => string | Promise<string>): Promise<string[]> {
  const texts: string[] = [];
  for (const drop of drops) texts.push(await textOf(drop));
  return texts.length > 0 ? texts : [""];
}
