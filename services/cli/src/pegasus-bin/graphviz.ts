import { spawnSync } from "node:child_process";
import { extname } from "node:path";
import { readUsersFile } from "@freshet/input/files";
import { inputError } from "@freshet/input/problems";
import { decodeText } from "@freshet/input/text";
import { Reading } from "@freshet/pegasus/syntax/reading";
import { readWorkflow } from "@freshet/pegasus/workflows/read";
import { writeOutput } from "../graphs/piping.ts";
import { type DrawingOptions, drawWorkflow } from "./drawing.ts";

export async function draw(file: string, flags: DrawingOptions & { output?: string }): Promise<void> {
  const { output = "-" } = flags;
  const text = decodeText(readUsersFile(file, "Give the path of a workflow file."), file);
  const drawing = drawWorkflow(readWorkflow(text, new Reading(file)), flags);
  const format = extname(output).slice(1).toLowerCase();
  if (["", "dot", "gv"].includes(format)) return writeOutput(drawing, output);
  const { status, stderr, error } = spawnSync("dot", [`-T${format}`, `-o${output}`], {
    input: drawing,
    encoding: "utf8",
  });
  if (status === 0) return;
  const reason = error ? "Graphviz's dot cannot be started" : stderr.trim();
  throw inputError(`it cannot be drawn: ${reason}`, "Install Graphviz, or give a name that ends in .dot.", {
    file: output,
  });
}
