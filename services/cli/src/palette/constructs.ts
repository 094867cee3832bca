import { type Field, field, type NodeSketch } from "./nodes.ts";

function count(name: string, value: number, description: string): Field {
  return field(name, "Integer", value, description, { parameterType: "ConstructParameter" });
}

function construct(category: string, description: string, fields: Field[] = [], inputApp?: string): NodeSketch {
  return { key: category, name: category, description, category, categoryType: "Construct", fields, inputApp };
}

function note(category: string, description: string): NodeSketch {
  return { ...construct(category, description), categoryType: "Other" };
}

const GATHERING_APP = "dlg.apps.simple.GenericGatherApp";

/** What the translator unrolls or reads, and no agent runs. */
export const CONSTRUCTS: NodeSketch[] = [
  construct(
    "Scatter",
    "Makes several copies of what is inside it.",
    [
      count("num_of_copies", 4, "How many copies."),
      field("items", "String", "", "In place of a count: a pattern of files, or a JSON list. Write {item} inside.", {
        parameterType: "ConstructParameter",
      }),
    ],
    "dlg.apps.simple.GenericScatterApp",
  ),
  construct(
    "Gather",
    "Joins the copies that a Scatter made, a batch at a time.",
    [count("num_of_inputs", 2, "How many copies go into one batch.")],
    GATHERING_APP,
  ),
  construct(
    "GroupBy",
    "Regroups the copies of nested Scatters.",
    [field("group_key", "String", "", "The Scatter to group by.", { parameterType: "ConstructParameter" })],
    GATHERING_APP,
  ),
  construct("Loop", "Repeats what is inside it. Mark its first app group_start and its last data group_end.", [
    count("num_of_iter", 2, "How many rounds."),
  ]),
  construct("MKN", "Takes m inputs through k copies of what is inside it to n outputs.", [
    count("m", 1, "How many inputs."),
    count("k", 1, "How many copies."),
    count("n", 1, "How many outputs."),
  ]),
  construct("SubGraph", "A graph within the graph."),
  construct("Service", "Something that runs beside the graph."),
  construct("ExclusiveForceNode", "Groups nodes in the drawing only."),
  note("GlobalVariables", "Values that other nodes' fields can refer to."),
  note("Comment", "A note on the drawing."),
  note("Description", "A description of the graph."),
];
