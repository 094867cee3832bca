import type { Parameters, ValuesOf } from "@freshet/graph/declared-parameters";
import type { Json } from "@freshet/graph/graph";
import { asObject } from "@freshet/graph/params";

const HOOKS = { type: "json", description: "Shell commands for events: a list of {on, command}." } as const;

export const JOB = {
  executable: { type: "string", description: "The program: a path, ./NAME for a staged one, or a name on the PATH." },
  arguments: { type: "json", description: "Its arguments, as a list. No shell reads them." },
  shell_arguments: { type: "string", description: "The same for `sh` to expand, if they have variables or wildcards." },
  setup_script: { type: "string", description: "A script that bash sources on the host before the job starts." },
  environment: { type: "json", description: "Variables to set, by name." },
  stdin: { type: "string", description: "The logical file to read as standard input." },
  stdout: { type: "string", description: "The logical file that gets standard output." },
  stderr: { type: "string", description: "The logical file that gets standard error." },
  programs: { type: "json", description: "The inputs that are made executable." },
  optional_files: { type: "json", description: "The inputs and outputs that may be absent." },
  checkpoint_files: { type: "json", description: "The files that a failed attempt hands to the next." },
  checkpoint: {
    type: "json",
    description: "Seconds until it is asked to stop, and then until it is killed: {after, grace}.",
  },
  cluster: { type: "json", description: "The jobs whose folder it shares, and its turn: {name, position, size}." },
  scripts: { type: "json", description: "DAGMan's PRE and POST scripts, as lists of words: {pre, post, folder}." },
  hooks: HOOKS,
  success_message: { type: "string", description: "The job fails unless it prints this. Several are joined by +." },
  failure_message: { type: "string", description: "The job fails if it prints this. Several are joined by +." },
  container: {
    type: "json",
    description: "Where it runs: {type, image, mounts, arguments, path, expanding, image_input}.",
  },
  sub_workflow: { type: "json", description: "Makes it a `freshet run`: {folder, properties, inheritance}." },
  watched: {
    type: "json",
    description: "The files that it depends on, by path, with their stamps when it was planned.",
  },
  keep_folder: { type: "boolean", default: false, description: "Keep the job's folder after it has succeeded." },
  link_inputs: { type: "boolean", default: false, description: "Link to inputs instead of copying them." },
} as const satisfies Parameters;

export const STAGE_IN = {
  replicas: {
    type: "json",
    required: true,
    description: "Paths or URLs to try in turn: a list of {location, sha256, credentials_file, ssh_key}.",
  },
  optional: { type: "boolean", default: false, description: "Skip the output if no replica can be had." },
  link: { type: "boolean", default: false, description: "Link to a local replica however small it is." },
} as const satisfies Parameters;

export const STAGE_OUT = {
  storage: { type: "string", required: true, description: "The folder to deliver to: a path, or an s3 or scp URL." },
  site: { type: "string", default: "local", description: "The site that the storage belongs to." },
  register: { type: "boolean", default: true, description: "Enter the copy in the replica catalog." },
  file_name: { type: "string", description: "The copy's name in that folder, if it is not the logical one." },
  registered_name: { type: "string", description: "The logical name to enter it under, if it is not its own." },
  provenance: { type: "json", description: "How the file was made, for a later run to compare: {work, marks}." },
  credentials_file: { type: "string", description: "Pegasus's credentials file, for an s3 URL." },
  ssh_key: { type: "string", description: "The private key's file, for an scp URL." },
} as const satisfies Parameters;

export const HOOK = {
  moment: { type: "string", required: true, options: ["start", "end"], description: "When the app runs." },
  hooks: HOOKS,
  folder: { type: "string", description: "Where the commands run, if this host has that folder." },
} as const satisfies Parameters;

export type JobValues = ValuesOf<typeof JOB>;

export function textsOf(value: Json | undefined): string[] {
  return Array.isArray(value) ? value.map(String) : [];
}

/** The single values of an object, as text. */
export function fieldsOf(value: Json | undefined): Record<string, string> {
  const simple = Object.entries(asObject(value) ?? {}).filter(([, field]) => typeof field !== "object");
  return Object.fromEntries(simple.map(([key, field]) => [key, String(field)]));
}

export function recordsOf(value: Json | undefined): Record<string, string>[] {
  return Array.isArray(value) ? value.map(fieldsOf) : [];
}
