import type { AppContext } from "@freshet/components/app";
import type { Host } from "@freshet/components/host";
import { fileStamp, statNow } from "@freshet/content/file-stamps";
import { CHANGED_DURING_A_RUN, REGISTERED } from "@freshet/pegasus/registration";
import { fieldsOf, type JobValues } from "./parameters.ts";
import { Registrar } from "./registrar.ts";

/** Keeps later runs from trusting what was made while an input or a program was not as the plan found it. */
export async function reportChanges({ values }: AppContext<JobValues>, host: Host): Promise<void> {
  const changed = Object.entries(fieldsOf(values.watched)).filter(([path, stamp]) => {
    const stats = statNow(path);
    return !stats || fileStamp(stats) !== stamp;
  });
  const attributes = { [REGISTERED.time]: new Date().toISOString() };
  await Promise.all(
    changed.map(([pfn]) =>
      host.shared(Registrar).register({ lfn: CHANGED_DURING_A_RUN, pfn, site: "local", attributes }),
    ),
  );
}
