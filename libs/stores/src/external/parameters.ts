import type { Parameters } from "@freshet/graph/declared-parameters";

export const S3 = {
  Bucket: { type: "string", required: true, aliases: ["bucket"], description: "The bucket. Writing creates it." },
  Key: { type: "string", aliases: ["key"], description: "The object's key. By default the drop's oid." },
  endpoint_url: { type: "string", description: "The URL of a server other than Amazon's." },
  region_name: { type: "string", description: "The region. By default the profile's, or us-east-1." },
  profile_name: { type: "string", description: "A profile of the AWS configuration on the agent's host." },
  aws_access_key_id: { type: "string", description: "A key to use in place of the AWS credential chain." },
  aws_secret_access_key: { type: "string", description: "Its secret. It is stored with the graph: prefer a profile." },
} as const satisfies Parameters;

export const RDBMS = {
  dbtable: { type: "string", required: true, description: "The table, or schema.table, in its exact case." },
  dbmodule: {
    type: "string",
    default: "psycopg2",
    options: ["psycopg2", "psycopg", "pg8000", "pgdb", "postgres"],
    description: "The driver that the graph names. All mean PostgreSQL, the only database supported.",
  },
  dbparams: {
    type: "json",
    default: {},
    description: "Any of dsn, host, port, dbname, user, password and sslmode. The PG variables give the rest.",
  },
  vals: { type: "json", default: {}, description: "Column values for each inserted row that does not have its own." },
  skipDuplicates: { type: "boolean", default: false, description: "Leave out rows that break a unique constraint." },
  columns: { type: "json", default: [], description: "The list of columns to read. By default all." },
  condition: { type: "string", description: "The SQL after WHERE, with {}, {0} or {name} for each value." },
  selectVals: { type: "json", default: [], description: "The condition's values, as a list or by name." },
} as const satisfies Parameters;
