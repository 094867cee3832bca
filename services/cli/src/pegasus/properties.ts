import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { readUsersFile } from "@freshet/input/files";
import { inputError } from "@freshet/input/problems";
import { decodeProperties, readProperties } from "@freshet/pegasus/catalogs/properties";
import type { PegasusFlags } from "./flag-values.ts";

export type Settings = Record<string, string>;

export const PROPERTIES_FILE = "pegasus.properties";

/** From the weakest: ~/.pegasusrc or an outer workflow's, the folder's file or `--conf`, and `-D`. */
export function propertiesOf({ conf, define = [] }: PegasusFlags, environment: Settings): Settings {
  const system = { "user.home": homedir(), "user.dir": process.cwd(), "user.name": environment.USER ?? "" };
  const read = (file: string): Settings =>
    readProperties(decodeProperties(readUsersFile(file, "Give a properties file."), file), {
      ...environment,
      ...system,
    });
  const ifThere = (file: string): Settings => (existsSync(file) ? read(file) : {});
  const defined = define.map((definition) => {
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(definition) ?? [];
    if (!key) throw inputError(`-D ${definition} gives no value`, "Write -D key=value.");
    return { [key]: value };
  });
  // The outer workflow has read ~/.pegasusrc, and hands on what still counts of it.
  const outer = environment.FRESHET_PEGASUS_PROPERTIES;
  const base = outer ? JSON.parse(outer) : ifThere(join(homedir(), ".pegasusrc"));
  return Object.assign(base, conf ? read(conf) : ifThere(PROPERTIES_FILE), ...defined);
}

/** Of the properties on catalogs, those that the translator acts on or warns of. The rest may hold passwords. */
const FOR_TRANSLATOR =
  /^pegasus\.catalog\.(site\.(sites\..*|repo\.file)|replica\.(output(\.file)?|\w+\.asrc)|transformation\.mapper)$/;

export function forTranslator(properties: Settings): Settings {
  return Object.fromEntries(
    Object.entries(properties).filter(([key]) => !key.startsWith("pegasus.catalog.") || FOR_TRANSLATOR.test(key)),
  );
}
