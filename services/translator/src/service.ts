import {
  type DeepPartial,
  TranslateOptions,
  TranslateReport,
  type TranslateRequest,
  type TranslatorServiceImplementation,
} from "@freshet/api/translator";
import { encodeGraph, encodeTemplate } from "@freshet/graph/chunks";
import { splitReport } from "@freshet/graph/report-parts";
import { checkFileSize, MAX_FILE_BYTES } from "@freshet/input/files";
import { InputError } from "@freshet/input/problems";
import { fill } from "./eagle/fill.ts";
import { GraphError, type Peers } from "./format.ts";
import { Source } from "./source.ts";
import { translate } from "./translate.ts";

const PIECE_BYTES = 1 << 20;

async function receive(requests: AsyncIterable<TranslateRequest>): Promise<[Source, TranslateOptions]> {
  let options: TranslateOptions | undefined;
  // It grows in place and gives its memory back at once, so a huge file is held twice at most, and only for a moment.
  const bytes = new ArrayBuffer(0, { maxByteLength: MAX_FILE_BYTES });
  for await (const request of requests) {
    options ??= request.options;
    const start = bytes.byteLength;
    checkFileSize(start + request.content.length, options?.file);
    bytes.resize(start + request.content.length);
    new Uint8Array(bytes, start).set(request.content);
  }
  const source = new Source(options?.file ?? "", new Uint8Array(bytes, 0, bytes.byteLength));
  bytes.resize(0);
  return [source, options ?? TranslateOptions.create()];
}

function* inParts(whole: Partial<TranslateReport>): Generator<{ report: DeepPartial<TranslateReport> }> {
  for (const report of splitReport({ ...TranslateReport.create(), ...whole })) yield { report };
}

export function translatorService(peers: Peers): TranslatorServiceImplementation {
  return {
    async *translate(requests) {
      try {
        const { graph, ...report } = await translate(...(await receive(requests)), peers);
        for (const chunk of encodeGraph(graph)) yield { chunk };
        yield* inParts(report);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        const { templates = [], patterns = [] } = error instanceof GraphError ? error : {};
        const found = { templates: templates.map(encodeTemplate), patterns: [...patterns] };
        yield* inParts({ problems: [...error.problems], ...found });
      }
    },

    async *fill(requests) {
      const [source, options] = await receive(requests);
      const filled = Buffer.from(fill(source, options.eagle));
      for (let start = 0; start < filled.length; start += PIECE_BYTES) {
        yield { content: filled.subarray(start, start + PIECE_BYTES) };
      }
    },
  };
}
