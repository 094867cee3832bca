import { NO_ANNOTATIONS } from "../annotations.ts";
import { type Entry, jsonEntry } from "../syntax/entry.ts";
import { amountOf, type Reading } from "../syntax/reading.ts";
import { joinArguments } from "../syntax/words.ts";
import { emptyWorkflow, type Job, type Use, use, type Workflow } from "../workflow.ts";

/** Reads a WfCommons trace. Since version 1.5 a task is split in two; before that it was one entry, or a "job". */
export function readWfFormat(json: unknown, reading: Reading): Workflow {
  // A trace records shell scripts, whose variables are their own.
  const root = jsonEntry(json, reading, (text) => text);
  const body = root.get("workflow");
  const specification = body.get("specification");
  const byId = (entries: Entry[]): Map<string, Entry> => new Map(entries.map((entry) => [entry.required("id"), entry]));
  const files = byId(specification.list("files"));
  const executions = byId(body.get("execution").list("tasks"));
  const tasks = specification.present ? specification.list("tasks") : [...body.list("tasks"), ...body.list("jobs")];

  const workflow = emptyWorkflow(root.optional("name") ?? "");
  // Older traces refer to a task by its name, even where it has an id.
  const idKey = specification.present ? "id" : "name";
  for (const task of tasks) {
    const id = task.required(idKey);
    const listed = (key: string, link: "input" | "output"): Use[] =>
      task.texts(key).map((lfn) => use(lfn, link, { size: amountOf(files.get(lfn)?.optional("sizeInBytes")) }));
    const uses = [
      ...listed("inputFiles", "input"),
      ...listed("outputFiles", "output"),
      ...task.list("files").map(oldUse),
    ];
    workflow.jobs.push(readTask(id, task, executions.get(id) ?? task, uses));
    for (const parent of task.texts("parents")) workflow.dependencies.push({ parent, child: id });
    for (const child of task.texts("children")) workflow.dependencies.push({ parent: id, child });
  }
  return workflow;
}

function oldUse(file: Entry): Use {
  const link = file.choice("link", ["input", "output"], "required") ?? "input";
  const size = amountOf(file.optional("sizeInBytes") ?? file.optional("size"));
  return use(file.optional("name") ?? file.required("id"), link, { size });
}

function readTask(id: string, task: Entry, execution: Entry, uses: Use[]): Job {
  const command = execution.get("command");
  const program = command.optional("program");
  const runtime = amountOf(execution.optional("runtimeInSeconds") ?? execution.optional("runtime"));
  const cores = amountOf(execution.optional("coreCount") ?? execution.optional("cores"));
  const pegasus = { ...(runtime !== undefined && { runtime: `${runtime}` }), ...(cores && { cores: `${cores}` }) };
  return {
    id,
    kind: "job",
    namespace: "",
    // Nextflow's traces hold a whole script here, which names nothing.
    name: program && !/\s/.test(program) ? program : (task.optional("category") ?? task.optional("name") ?? id),
    version: "",
    arguments: joinArguments([...command.texts("arguments"), ...task.texts("arguments")], new Set()),
    uses,
    ...NO_ANNOTATIONS,
    profiles: { pegasus },
  };
}
