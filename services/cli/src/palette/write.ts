import { basename } from "node:path";
import { printable } from "../formatting.ts";
import { writeOutput } from "../graphs/piping.ts";
import { listComponents } from "../list-components.ts";
import { paletteOf } from "./palette.ts";

type PaletteFlags = Parameters<typeof listComponents>[0] & { output?: string; all?: boolean };

export async function writePalette(flags: PaletteFlags): Promise<void> {
  const components = await listComponents(flags);
  const included = components.filter(({ available }) => available || flags.all);
  for (const component of components) {
    if (!included.includes(component)) console.error(printable(`left out ${component.dropclass}: ${component.reason}`));
  }
  const palette = paletteOf(included, basename(flags.output ?? "freshet.palette"));
  await writeOutput([`${JSON.stringify(palette, null, 2)}\n`], flags.output);
}
