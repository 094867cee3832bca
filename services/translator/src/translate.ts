import { setFlagsFromString } from "node:v8";
import type { TranslateOptions } from "@freshet/api/translator";
import { inputError } from "@freshet/input/problems";
import { EAGLE_FORMATS } from "./eagle/formats.ts";
import { withSplitValues } from "./eagle/split-values.ts";
import type { Peers, Translation } from "./format.ts";
import { refuseLeadingComment } from "./json.ts";
import { PEGASUS_FORMATS, withLogicalFiles } from "./pegasus/formats.ts";
import type { Source } from "./source.ts";

export const DEFAULT_MAX_DROPS = 20_000_000;

const LARGE_CHARACTERS = 16 << 20;
const FORMATS = [...EAGLE_FORMATS, ...PEGASUS_FORMATS];

export async function translate(
  source: Source,
  options: TranslateOptions,
  peers: Peers = {},
): Promise<Translation & { format: string }> {
  // V8 lets the heap grow to four times what is alive. For large workflows this saves hundreds of MiB, and little time is lost.
  if (source.text.length > LARGE_CHARACTERS) setFlagsFromString("--heap-growing-percent=50");
  const format = FORMATS.find((candidate) => candidate.recognises(source));
  if (!format) {
    refuseLeadingComment(source.text, options.file);
    throw inputError(
      source.text.trim() === "" ? "the file is empty" : "this is not a workflow in a format that Freshet knows",
      `Give one of these: ${FORMATS.map(({ name }) => name).join(", ")}.`,
      { file: options.file },
    );
  }
  const limited = { ...options, maxDrops: options.maxDrops || DEFAULT_MAX_DROPS };
  const translation = await format.translate(source, limited, peers);
  const { graph, ...rest } = await withLogicalFiles(translation, options, peers);
  return { ...rest, graph: options.splitValues ? withSplitValues(graph) : graph, format: format.name };
}
