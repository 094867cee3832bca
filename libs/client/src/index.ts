/** What `import ... from "freshet"` gives. Everything here is a promise to users; see docs/client.md. */

export { DropState } from "@freshet/api/graph";
export { type Component, NodeAgentServiceDefinition } from "@freshet/api/node_agent";
export { PegasusWorkServiceDefinition } from "@freshet/api/pegasus_work";
export { type Analysis, PlannerServiceDefinition } from "@freshet/api/planner";
export type { PlanningOptions } from "@freshet/api/planning";
export { type Replica, ReplicaCatalogServiceDefinition } from "@freshet/api/replica_catalog";
export { type Origin, type ReuseForecast, ReuseForecast_Action } from "@freshet/api/reuse";
export { SchedulerServiceDefinition } from "@freshet/api/scheduler";
export {
  type Agent,
  type Attempt,
  type DropRecord,
  type Session,
  type SessionOptions,
  SessionState,
  type StateCounts,
} from "@freshet/api/session";
export { type TranslateOptions, type TranslateReport, TranslatorServiceDefinition } from "@freshet/api/translator";
export { WorkCatalogServiceDefinition } from "@freshet/api/work_catalog";
export type { Placement } from "@freshet/graph/plan";
export { dropStateName, hasEnded, sessionStateName } from "@freshet/graph/states";
export { InputError, type Problem } from "@freshet/input/problems";
export { Adag, type AdagOptions, type FileSpec, type JobSpec } from "@freshet/pegasus/adag";
export { hasStatus, Status } from "@freshet/rpc/errors";
export type { Tls } from "@freshet/rpc/security";
export type { DropFilter, DropName, FreshetClient, LogOptions, Submission, SubmitOptions } from "./client.ts";
export { type ConnectOptions, connect } from "./connect.ts";
export { type Explanation, explain } from "./explain.ts";
export { connectLocal, type LocalOptions } from "./local.ts";
export { type PlanCallOptions, type Planned, type PlanRequest, planGraph } from "./planning.ts";
export { compare, provenancePages, type SessionSignatures, signaturesOf } from "./provenance.ts";
export { type NewReplica, type PatternOptions, Replicas } from "./replicas.ts";
export { forecastReuse } from "./reuse.ts";
export { type Translated, TranslationError, type WorkflowSource } from "./translate.ts";
