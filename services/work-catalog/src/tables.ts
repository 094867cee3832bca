import type { NamedLink } from "@freshet/api/graph";
import type { Member, SessionState } from "@freshet/api/session";
import { bytea } from "@freshet/db/columns";
import {
  boolean,
  doublePrecision,
  index,
  integer,
  jsonb,
  pgTable,
  primaryKey,
  smallint,
  text,
  timestamp,
  unique,
  uuid,
} from "drizzle-orm/pg-core";

// A `bytea` column holds the protobuf message that its comment names; `packed` ones are compressed with Brotli.

export const sessions = pgTable(
  "sessions",
  {
    id: text("id").primaryKey(),
    /** Tells a session from an earlier one of the same id. */
    uid: uuid("uid").notNull().defaultRandom(),
    name: text("name").notNull(),
    state: smallint("state").$type<SessionState>().notNull(),
    /** SessionOptions. */
    options: bytea("options"),
    createdAt: doublePrecision("created_at").notNull(),
    deployedAt: doublePrecision("deployed_at").notNull().default(0),
    endedAt: doublePrecision("ended_at").notNull().default(0),
    drops: integer("drops").notNull().default(0),
    parts: integer("parts").notNull().default(0),
    graphDigest: text("graph_digest").notNull().default(""),
    error: text("error").notNull().default(""),
    epoch: integer("epoch").notNull().default(0),
    members: jsonb("members").$type<Member[]>().notNull().default([]),
    planId: text("plan_id").notNull().default(""),
    cancelRequested: boolean("cancel_requested").notNull().default(false),
    endReached: boolean("end_reached").notNull().default(false),
    triggered: jsonb("triggered").$type<string[]>().notNull().default([]),
    version: integer("version").notNull().default(0),
    /** Session, with only the counts and the first failure. Kept at the end, so that lists need not read the journal. */
    tally: bytea("tally"),
    holder: text("holder").notNull().default(""),
    leaseUntil: timestamp("lease_until", { withTimezone: true }).notNull().defaultNow(),
  },
  (table) => [index("sessions_state").on(table.state)],
);

const ofSession = () =>
  text("session")
    .notNull()
    .references(() => sessions.id, { onDelete: "cascade" });

export const graphChunks = pgTable(
  "graph_chunks",
  {
    session: ofSession(),
    part: integer("part").notNull(),
    position: integer("position").notNull(),
    /** GraphChunk. */
    packed: bytea("packed").notNull(),
    links: jsonb("links").$type<NamedLink[]>().notNull(),
  },
  (table) => [primaryKey({ columns: [table.session, table.part, table.position] })],
);

/** The journal. A drop's state is the result of its session's batches, in the order of their versions. */
export const stateBatches = pgTable(
  "state_batches",
  {
    session: ofSession(),
    version: integer("version").notNull(),
    batchId: text("batch_id").notNull(),
    agent: text("agent").notNull(),
    /** DropChanges. */
    packed: bytea("packed").notNull(),
  },
  (table) => [primaryKey({ columns: [table.session, table.version] }), unique().on(table.session, table.batchId)],
);

export const plans = pgTable(
  "plans",
  {
    id: text("id").primaryKey(),
    session: text("session").references(() => sessions.id, { onDelete: "cascade" }),
    /** Plan. */
    summary: bytea("summary").notNull(),
  },
  (table) => [index("plans_session").on(table.session)],
);

export const planChunks = pgTable(
  "plan_chunks",
  {
    plan: text("plan")
      .notNull()
      .references(() => plans.id, { onDelete: "cascade" }),
    position: integer("position").notNull(),
    /** PlanChunk. */
    packed: bytea("packed").notNull(),
  },
  (table) => [primaryKey({ columns: [table.plan, table.position] })],
);

export const agents = pgTable("agents", {
  name: text("name").primaryKey(),
  incarnation: text("incarnation").notNull(),
  /** Agent. */
  report: bytea("report").notNull(),
  seenAt: timestamp("seen_at", { withTimezone: true }).notNull().defaultNow(),
  draining: boolean("draining").notNull().default(false),
  departed: boolean("departed").notNull().default(false),
});

/** What the latest runs of each node measured. It outlives their sessions. */
export const nodeHistory = pgTable(
  "node_history",
  {
    key: text("key").primaryKey(),
    /** NodeHistory. */
    history: bytea("history").notNull(),
    seenAt: doublePrecision("seen_at").notNull(),
  },
  (table) => [index("node_history_seen_at").on(table.seenAt)],
);

/** Says which sessions may have a result. It is made from a session's journal when a search first needs it. */
export const resultIndexes = pgTable("result_indexes", {
  session: ofSession().primaryKey(),
  /** The last batch that it covers. */
  version: integer("version").notNull(),
  /** See ResultIndex. */
  entries: bytea("entries").notNull(),
});

export type SessionRow = typeof sessions.$inferSelect;

/** What tells one session, and one state of its graph, from all others. */
export type SessionKey = Pick<SessionRow, "id" | "uid" | "parts">;
