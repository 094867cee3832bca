import type { StackFlags } from "../flags.ts";
import { formatTable } from "../formatting.ts";
import { listComponents } from "../list-components.ts";
import { print, printJson } from "../output.ts";

export async function showComponents(flags: StackFlags & { json?: boolean }): Promise<void> {
  const components = await listComponents(flags);
  if (flags.json) {
    return printJson(
      components.map(({ dropclass, available, reason, isApp, summary, aliases }) => ({
        dropclass,
        available,
        reason: available ? null : reason,
        kind: isApp ? "app" : "data",
        summary,
        aliases,
      })),
    );
  }
  const rows = components.map(({ dropclass, isApp, available, reason }) => [
    dropclass,
    isApp ? "app" : "data",
    available ? "yes" : `no: ${reason}`,
  ]);
  await print(formatTable([["CLASS", "KIND", "AVAILABLE"], ...rows]));
}
