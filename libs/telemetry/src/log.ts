import { openSync } from "node:fs";
import { isDiskFull } from "@freshet/input/files";
import pino from "pino";
import { telemetry } from "./telemetry.ts";

export type Logger = pino.Logger;

/** JSON lines, to `file` or to standard error. FRESHET_LOG_LEVEL sets the level. */
export function createLogger(file?: string): Logger {
  return pino(
    {
      level: process.env.FRESHET_LOG_LEVEL ?? "info",
      timestamp: pino.stdTimeFunctions.isoTime,
      mixin: traceFields,
      formatters: { level: (level) => ({ level }) },
    },
    tolerantDestination(file),
  );
}

/** A line that cannot be written is left out, since the work matters more than its log. The first one is reported. */
function tolerantDestination(file: string | undefined): pino.DestinationStream {
  const dest = file === undefined ? 2 : openSync(file, "a");
  let reported = false;
  function open(): pino.DestinationStream {
    return pino.destination({ dest, sync: true }).on("error", (error) => {
      // The old one would hoard every line from now on.
      current = open();
      if (file === undefined || reported) return;
      reported = true;
      console.error(
        `warning: ${file}: lines of the log are lost: ${isDiskFull(error) ? "the disk is full" : error.message}`,
      );
    });
  }
  let current = open();
  return { write: (line) => current.write(line) };
}

/** A session's own trace comes first, since one session's work often sets off another's. */
function traceFields(fields: { session?: string }, _level: number, logger: Logger): object {
  if (!telemetry) return {};
  const session = fields.session ?? logger.bindings().session;
  const [, trace_id, span_id] = (telemetry.traceOf(session)?.parent ?? telemetry.current()).split("-");
  return { trace_id, span_id };
}

export const silentLogger: Logger = pino({ enabled: false }, { write: () => undefined });
