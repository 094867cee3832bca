/** What the gateway tells its page. Times are milliseconds since the epoch, and 0 for "not yet". */

/**
 * These are finer than the record's states. It has `reused` as COMPLETED, and both `error`, which failed by itself, and
 * `notRun`, which that kept from running, as ERROR.
 */
export const STATES = ["completed", "reused", "running", "error", "notRun", "cancelled", "skipped", "waiting"] as const;

export type State = (typeof STATES)[number];
export type Counts = Record<State, number>;
export type Stream = "stdout" | "stderr";

export interface Problem {
  file: string;
  place: string;
  message: string;
  remedy: string;
}

export interface SessionRow {
  id: string;
  name: string;
  state: "PRISTINE" | "BUILDING" | "DEPLOYING" | "RUNNING" | "FINISHED" | "CANCELLED" | "FAILED";
  startedAt: number;
  endedAt: number;
  drops: number;
  apps: Counts;
  simulated: boolean;
  /** How long the reused apps once took. It is set if the session was asked to reuse results. */
  savedSeconds?: number;
  /** Changes whenever any of its drops does. */
  revision: string;
}

/** A logical node, or in a graph with too many of those, several that are alike. */
export interface Group {
  id: number;
  name: string;
  isApp: boolean;
  dropclass: string;
  counts: Counts;
}

export interface Outline {
  groups: Group[];
  links: { source: number; target: number; streaming: boolean }[];
  merged: boolean;
}

export interface Explanation {
  summary: string;
  causes: { drop: DropRow; text: string }[];
  more: number;
}

export interface SessionView extends SessionRow {
  outline: Outline;
  /** Present once something has failed. */
  failure?: Explanation;
}

export interface DropRow {
  index: number;
  oid: string;
  name: string;
  isApp: boolean;
  state: State;
  node: string;
  startedAt: number;
  endedAt: number;
  size?: number;
  /** Only while it runs. */
  command?: string;
}

export const DROP_SORTS = ["name", "oid", "state", "host", "time", "size"] as const;

export type DropSort = (typeof DROP_SORTS)[number];

export interface DropQuery {
  appsOnly?: boolean;
  sort?: DropSort;
  descending?: boolean;
  group?: number;
  state?: State;
  /** An oid or a name, in full. */
  name?: string;
  offset: number;
}

export const DROPS_PER_PAGE = 50;

export interface DropPage {
  drops: DropRow[];
  hasMore: boolean;
}

/** What was measured. A figure that could not be is left out. */
export interface Used {
  cpuSeconds?: number;
  peakMemory?: number;
  readBytes?: number;
  writtenBytes?: number;
}

/** What an app asks for. The memory is in bytes, and 0 if it asks for none. */
export interface Asked {
  askedCores: number;
  askedMemory: number;
}

export interface AttemptView {
  usage?: Used;
  /** Set if nothing ran, and the outputs of that earlier attempt were taken over. */
  reusedFrom?: { session: string; oid: string; node: string; startedAt: number; endedAt: number };
  /** Why nothing could be reused. The first line stands alone, and further lines show a difference. */
  whyRun?: string;
  number: number;
  node: string;
  state: State;
  startedAt: number;
  endedAt: number;
  command: string;
  exitCode?: number;
  error: string;
}

export interface DropView extends DropRow, Asked {
  dropclass: string;
  error: string;
  expired: boolean;
  location: string;
  attempts: AttemptView[];
  upstream: DropPage;
  downstream: DropPage;
  explanation?: Explanation;
}

/** The end of a log, or the start of some data. */
export interface Excerpt {
  text: string;
  /** There is more than this. */
  partial: boolean;
  /** Why there is no text. */
  unavailable?: string;
}

export interface DataPreview extends Excerpt {
  /** A `data:` URL, for an `img` element and nothing else. */
  image?: string;
}

export interface Results {
  drops: (DropRow & { location: string })[];
  hasMore: boolean;
}

export interface TimeLeft {
  /** Unset if there is nothing to go on. */
  seconds?: number;
  unknownApps: number;
}

/** The apps of one name and class. */
export interface UsageRow extends Asked, Used {
  name: string;
  apps: number;
  attempts: number;
  totalSeconds: number;
  maxSeconds: number;
  /** The cores that its busiest attempt used, or if all were too short to tell, the mean of all. */
  usedCores?: number;
  advice: string[];
}

export interface HostLoad {
  name: string;
  /** Unset if the stack no longer knows the agent. */
  cores?: number;
  /** The mean number of cores that running apps held, in each slice of the run. */
  load: number[];
}

export interface UsageView {
  /** Those that took the most time, longest first. */
  nodes: UsageRow[];
  moreNodes: number;
  hosts: HostLoad[];
  seconds: number;
}

/** The apps of one box of the graph. */
export interface ReuseRow {
  group: number;
  name: string;
  reused: number;
  ran: number;
  savedSeconds: number;
  /** The first few reasons why apps ran, each with the first app that it holds for. */
  reasons: { text: string; apps: number; drop: number }[];
  /** How many apps ran for other reasons. */
  others: number;
}

export interface Signatures {
  signature: string;
  recompute: string;
  reproduce: string;
}

export interface SessionProvenance extends Signatures {
  final: boolean;
  results: { index: number; oid: string; name: string; dataHash: string; signature: string }[];
  hasMore: boolean;
}

export interface DataUse {
  index: number;
  oid: string;
  size?: number;
  checksum?: number;
}

export interface DropProvenanceView {
  signature: string;
  dataHash: string;
  /** The parameters that the signature covers, as JSON. */
  parameters: Excerpt;
  /** What an app's latest attempt read and wrote: the first few, and how many more there are. */
  read: { uses: DataUse[]; more: number };
  wrote: { uses: DataUse[]; more: number };
}

export type Logs = Record<Stream, Excerpt>;

/** In seconds from the start of the run. */
export interface Span {
  from: number;
  to: number;
}

export interface Bar extends Span {
  drop: number;
  name: string;
  state: State;
  lane: number;
  critical: boolean;
}

/** One host's apps. Where they are too many for bars, `load` says how many run in each slice of the time. */
export interface Track {
  bars: Bar[];
  lanes: number;
  load?: number[];
}

export type Layer = "planned" | "actual";

export interface TimelineQuery extends Partial<Span> {
  only?: Layer;
}

export interface Timeline extends Span {
  hosts: ({ name: string } & Partial<Record<Layer, Track>>)[];
  algorithm: string;
  /** The plan was made after a failure, for what was left. */
  replanned: boolean;
  plannedSeconds: number;
  actualSeconds: number;
  /** The chain of apps that ended last: of the run if that is shown, and otherwise of the plan. */
  critical: { apps: number; seconds: number };
}

export interface Preview {
  format: string;
  drops: number;
  apps: number;
  /** The apps or Pegasus jobs that need not run. */
  reused: number;
  warnings: Problem[];
  outline: Outline;
  timeline: Timeline;
}

export interface NodeRow {
  name: string;
  host: string;
  island: string;
  site: string;
  state: "alive" | "draining" | "silent";
  cores: number;
  busyCores: number;
  memoryBytes: number;
  usedMemoryBytes: number;
  runningApps: number;
  queuedApps: number;
}

export interface ReplicaPage {
  replicas: { lfn: string; pfn: string; site: string; attributes: Record<string, string> }[];
  hasMore: boolean;
}

/** A graph that EAGLE has posted, for the page to plan. */
export interface Handover {
  name: string;
  content: string;
  algorithm: string;
  simulate: boolean;
}

/** All that the page needs in order to show one session with no server. */
export interface Report {
  madeAt: number;
  session: SessionView;
  timelines: Record<Layer | "both", Timeline | undefined>;
  drops: (DropView & { group: number; provenance: DropProvenanceView; preview?: DataPreview })[];
  results: Results;
  usage: UsageView;
  reuse: ReuseRow[];
  provenance: SessionProvenance;
  /** By `drop/attempt`. */
  logs: Record<string, Logs | undefined>;
}

/** What the HTML itself brings along. */
export interface Embedded {
  handover?: Handover;
  pgtId?: string;
  report?: Report;
}
