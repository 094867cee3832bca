import type { Fault, Parameters, ValuesOf } from "@freshet/graph/declared-parameters";
import type { Params } from "@freshet/graph/graph";
import type { App } from "./app.ts";
import type { Host } from "./host.ts";
import type { Store } from "./store.ts";

/** A component's description. It is cheap to import: the code that does the work comes from `load`. */
interface Description<P extends Parameters> {
  /** DALiuGE's name for it, where it has one. */
  readonly dropclass: string;
  /** Other class names that mean the same, such as those of earlier DALiuGE releases. */
  readonly aliases?: readonly string[];
  readonly summary: string;
  readonly parameters: P;
  /** Why it cannot work on this host, or undefined if it can. */
  unavailable?(host: Host): Promise<string | undefined>;
  /** What else is wrong with a node, found before the run starts. Called once per logical node. */
  check?(node: { values: ValuesOf<P>; params: Params; dropclass: string }, host: Host): Fault[] | Promise<Fault[]>;
  /** Takes on a class name that no component has, such as a user's own Python class, or says why none can. */
  adopts?(dropclass: string, host: Host): Promise<boolean | { reason: string }>;
}

export interface AppComponent<P extends Parameters = Parameters> extends Description<P> {
  readonly isApp: true;
  /** It reads streaming inputs as they are written. For any other app, a streaming link is an ordinary one. */
  readonly streaming?: boolean;
  /** It gets each write of a producer as a chunk of its own, where small ones would be joined. */
  readonly keepsWrites?: boolean;
  /** What it does besides filling its outputs, or why they differ each time. It is then not reused by default. */
  effects?(values: ValuesOf<P>): string | undefined;
  /** It spends its time waiting for others, so it holds no cores. Neither does an app with streaming inputs. */
  readonly waits?: boolean;
  /**
   * Which of these names it takes as arguments, beyond its declared parameters. They are names that the engine knows
   * too, such as `time_limit`, and the engine leaves alone those that the app takes.
   */
  takes?(
    names: readonly string[],
    node: { values: ValuesOf<P>; params: Params; dropclass: string },
    host: Host,
  ): string[] | Promise<string[]>;
  /** Called once per agent, on first use. */
  load(host: Host): Promise<App<ValuesOf<P>>>;
}

export interface StoreComponent<P extends Parameters = Parameters> extends Description<P> {
  readonly isApp: false;
  /** The session ends when such a drop completes. */
  readonly endsSession?: boolean;
  /** Called once per agent, on first use. */
  load(host: Host): Promise<Store<ValuesOf<P>>>;
}

export type Component = AppComponent | StoreComponent;

export function defineApp<const P extends Parameters>(app: Omit<AppComponent<P>, "isApp">): AppComponent<P> {
  return { ...app, isApp: true };
}

export function defineStore<const P extends Parameters>(store: Omit<StoreComponent<P>, "isApp">): StoreComponent<P> {
  return { ...store, isApp: false };
}
