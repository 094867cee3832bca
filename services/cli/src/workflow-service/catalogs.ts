import { hostname } from "node:os";
import { basename, resolve } from "node:path";
import { PegasusOptions } from "@freshet/api/pegasus";
import type { NamedFile } from "@freshet/api/workflow";
import { inputError, type Problem } from "@freshet/input/problems";
import { CATALOG_FILES, decodeProperties, readProperties, variablesOf } from "@freshet/pegasus/catalogs/properties";
import { forTranslator, PROPERTIES_FILE, type Settings } from "../pegasus/properties.ts";
import { allEntries } from "../replicas/local-catalog.ts";

type Kind = keyof typeof CATALOG_FILES;

const KINDS = Object.keys(CATALOG_FILES) as Kind[];
/** The properties that lead to a catalog, other than the three that a request can hold. */
const OTHER_CATALOGS =
  /^pegasus\.(catalog\.(replica\.(directory|db\.url)|site\.repo\.file)|dir\.storage\.mapper\.replica\.file)$/;

/** The options that plan a Pegasus workflow with these files, as if they lay in `folder`. They are added to `given`. */
export async function optionsFromFiles(
  files: readonly NamedFile[],
  folder: string,
  given = PegasusOptions.create(),
): Promise<PegasusOptions> {
  // The stack's own environment holds its secrets, so a workflow gets only what its client has sent.
  const environment = { PWD: folder, ...given.environment };
  const isProperties = ({ name }: NamedFile): boolean => name.endsWith(".properties");
  const read = ({ name, content }: NamedFile): Settings =>
    readProperties(decodeProperties(content, name), { ...environment, "user.dir": folder });
  const properties: Settings = Object.assign({}, ...files.filter(isProperties).map(read), given.properties);
  const catalogs = files
    .filter((file) => !isProperties(file))
    .map((file) => ({ ...file, kind: kindOf(file, properties) }));

  function only(kind: Kind): PegasusOptions["siteCatalog"] {
    const [first, second] = catalogs.filter((catalog) => catalog.kind === kind);
    if (second) throw inputError(`${first.name} is a catalog of ${kind} too`, "Send only one.", { file: second.name });
    return first && { path: resolve(folder, first.name), content: first.content };
  }
  const variables = variablesOf(environment, properties);
  const replicas = await Promise.all(
    catalogs
      .filter(({ kind }) => kind === "replicas")
      .map(({ name, content }) => allEntries({ type: "content", name, content, variables })),
  );
  const unsent = KINDS.filter((kind) => catalogs.every((catalog) => catalog.kind !== kind));
  const unread = Object.keys(properties).filter(
    (key) => OTHER_CATALOGS.test(key) || unsent.some((kind) => CATALOG_FILES[kind].property === key),
  );
  return {
    ...given,
    ...{ plan: true, folder, host: hostname(), environment, properties: forTranslator(properties) },
    siteCatalog: only("sites") ?? given.siteCatalog,
    transformationCatalog: only("transformations") ?? given.transformationCatalog,
    replicas: [...replicas.flat(), ...given.replicas],
    warnings: [...given.warnings, ...unread.map(notSent)],
  };
}

function kindOf({ name }: NamedFile, properties: Settings): Kind {
  const namesOf = (kind: Kind): string[] => [
    ...CATALOG_FILES[kind].names,
    basename(properties[CATALOG_FILES[kind].property] ?? CATALOG_FILES[kind].names[0]),
  ];
  const kind = KINDS.find((each) => namesOf(each).includes(basename(name)));
  if (kind) return kind;
  const usual = KINDS.map((each) => CATALOG_FILES[each].names[0]).join(", ");
  const remedy = `Send it as ${usual} or ${PROPERTIES_FILE}. Input files and programs are not sent, but named by their paths.`;
  throw inputError("its name does not say which catalog it is", remedy, { file: name });
}

function notSent(property: string): Problem {
  const message = "the catalog that it names was not sent with the workflow, so it is left out";
  return { file: "", place: property, message, remedy: "Send what it holds in `catalogs`." };
}
