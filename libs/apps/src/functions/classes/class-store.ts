import { join } from "node:path";
import type { AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import type { LocalStore } from "@freshet/components/store";
import { PythonPool } from "../python-pool.ts";

const LOG_FILE = "python-data.log";

/** Users' subclasses of DALiuGE's data drops. assets/python/freshet_worker/data_classes.py is the other half. */
export function classStore(host: Host): LocalStore {
  const pool = host.shared(PythonPool);
  // A completing drop holds no core, so without turns a wide graph would start a process for each.
  const waiting: (() => void)[] = [];
  let free = host.settings.cores;
  return {
    kind: "memory",
    async convert(drop, { dropclass, written, result }, signal) {
      if (free-- <= 0) await new Promise<void>((resolve) => waiting.push(resolve));
      const log = join(drop.sessionDir, LOG_FILE);
      const context: AppContext = {
        ...drop,
        dropclass,
        signal,
        iid: "",
        attempt: 1,
        inputs: [],
        streamingInputs: [],
        outputs: [],
        logFiles: () => ({ stdout: log, stderr: log }),
        // A data drop has no attempts to add facts to.
        record() {},
      };
      try {
        await pool.run(context, { task: "class", dropclass, name: drop.name, written, result });
      } finally {
        free++;
        waiting.shift()?.();
      }
    },
  };
}
