import type { AppContext, Input, LinkedDrop, Output } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { itemText } from "@freshet/graph/items";
import { uidOf } from "@freshet/graph/params";
import { groupBy } from "@freshet/input/lists";
import type { Links } from "./assemble.ts";
import { inputText, isBlank } from "./input-text.ts";
import { type Argument, argumentsOf } from "./parameters.ts";
import type { Placeholder, Side } from "./placeholders.ts";

/** One drop's part in a placeholder: what it holds, or else its path or URL. */
export interface Found {
  readonly text: string;
  readonly isValue?: boolean;
}

/** Gives what a placeholder stands for: one entry for each drop that it names. */
export type Lookup = () => Promise<Found[]>;

type Drop = Input | Output;

/** A later one hides an earlier one. */
const NAMES_OF_A_DROP: ((drop: Drop) => string)[] = [({ name }) => name, ({ port }) => port, ({ oid }) => oid, uidOf];

/** What the placeholders of one attempt stand for. */
export class LinkedDrops implements Links {
  /** The paths that have been handed out, which a container must be able to reach. */
  readonly paths = new Map<Drop, string>();
  readonly arguments: ReadonlyMap<string, Argument>;
  private readonly context: AppContext<unknown>;
  private readonly host: Host;
  private byName: Map<string, Drop[]> | undefined;
  /** The port that stands for the inputs which name none. */
  private adopting: string | undefined;

  /** The inputs that leave an argument its own value. */
  private readonly blanks = new Set<Drop>();

  private constructor(context: AppContext<unknown>, host: Host) {
    this.context = context;
    this.host = host;
    this.arguments = argumentsOf(context.params);
  }

  static async of(context: AppContext<unknown>, host: Host): Promise<LinkedDrops> {
    const drops = new LinkedDrops(context, host);
    for (const input of drops.arguments.size > 0 ? context.inputs : []) {
      const { value, encoding } = drops.arguments.get(input.port) ?? {};
      if ((value ?? "") !== "" && (await isBlank(input, encoding))) drops.blanks.add(input);
    }
    return drops;
  }

  has(name: string): boolean {
    return this.isLinked(name) || itemText(this.context.params, name) !== undefined;
  }

  private isLinked(name: string): boolean {
    const drops = this.named(name);
    // A drop's own name does not hide an argument.
    return drops.length > 0 && (!this.arguments.has(name) || drops[0].port === name || name === this.adopting);
  }

  supplies(name: string): boolean {
    return this.isLinked(name) && this.suppliers(name).length > 0;
  }

  find(placeholder: Placeholder): Lookup | undefined {
    if (placeholder.kind === "name") {
      const { name } = placeholder;
      const item = itemText(this.context.params, name);
      if (item !== undefined && !this.supplies(name)) return async () => [{ text: item }];
      return this.isLinked(name) ? () => inTurn(this.suppliers(name), (drop) => this.text(drop, name)) : undefined;
    }
    if (placeholder.kind !== "link") return undefined;
    const { side, url, key } = placeholder;
    const drops = typeof key === "number" ? this.ordered(side, url).slice(key, key + 1) : this.identified(side, key);
    return drops.length > 0
      ? () => inTurn(drops, async (drop) => ({ text: url ? drop.dataUrl : await this.path(drop) }))
      : undefined;
  }

  private suppliers(name: string): Drop[] {
    return this.named(name).filter((drop) => hasContent(drop) && !this.blanks.has(drop));
  }

  /** By oid or uid, else by port, else by name. Where inputs and outputs share one, it means the inputs. */
  private named(name: string): Drop[] {
    if (!this.byName) {
      const { inputs, outputs } = this.context;
      const groups = NAMES_OF_A_DROP.flatMap((nameOf) =>
        [outputs, inputs].map((drops) => groupBy<Drop>(drops, nameOf)),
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
    const byUid = drops.filter((drop) => uidOf(drop) === id);
    const exact = byUid.length > 0 ? byUid : drops.filter(({ oid }) => oid === id);
    if (exact.length > 0) return exact;
    return drops.filter(({ params, port, name }) => [String(params.lg_key), port, name].includes(id));
  }

  private async text(drop: Drop, name: string): Promise<Found> {
    const encoding = this.arguments.get(name)?.encoding;
    if (encoding === "dataurl") return { text: drop.dataUrl };
    const text = isInput(drop) ? await inputText(drop, encoding, name, this.host) : undefined;
    return text === undefined ? { text: await this.path(drop) } : { text, isValue: true };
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
async function inTurn(drops: readonly Drop[], lookUp: (drop: Drop) => Promise<Found>): Promise<Found[]> {
  const found: Found[] = [];
  for (const drop of drops) found.push(await lookUp(drop));
  return found.length > 0 ? found : [{ text: "", isValue: true }];
}
