/** `namespace::name:version`, of which the first and the last may be empty. */
export interface TransformationName {
  readonly namespace: string;
  readonly name: string;
  readonly version: string;
}

export function formatName({ namespace, name, version }: TransformationName): string {
  return `${namespace && `${namespace}::`}${name}${version && `:${version}`}`;
}

export function parseName(text: string): TransformationName {
  const split = text.indexOf("::");
  const [name, ...version] = text.slice(split < 0 ? 0 : split + 2).split(":");
  return { namespace: text.slice(0, Math.max(0, split)), name, version: version.join(":") };
}
