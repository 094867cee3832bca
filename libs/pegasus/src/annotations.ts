/** Settings by namespace and key, as in `profiles.env.PATH`. */
export type Profiles = Readonly<Record<string, Readonly<Record<string, string>> | undefined>>;

export type Metadata = Readonly<Record<string, string>>;

export const HOOK_EVENTS = ["never", "start", "error", "success", "end", "all"] as const;

/** A shell command that is run when a job or a workflow starts or ends. */
export interface Hook {
  readonly on: (typeof HOOK_EVENTS)[number];
  readonly command: string;
}

/** What workflows, jobs and transformations can all carry. */
export interface Annotations {
  profiles: Profiles;
  metadata: Metadata;
  hooks: readonly Hook[];
}

/** Shared by everything that has none, which in a large workflow is most things. */
export const NO_ANNOTATIONS: Readonly<Annotations> = Object.freeze({
  profiles: Object.freeze({}),
  metadata: Object.freeze({}),
  hooks: Object.freeze([]),
});

/** Later profiles win. */
export function mergeProfiles(...layers: Profiles[]): Profiles {
  const given = layers.filter((layer) => layer !== NO_ANNOTATIONS.profiles);
  if (given.length <= 1) return given[0] ?? NO_ANNOTATIONS.profiles;
  const merged = new Map<string, Record<string, string>>();
  for (const [namespace, values] of given.flatMap((layer) => Object.entries(layer))) {
    merged.set(namespace, { ...merged.get(namespace), ...values });
  }
  return Object.fromEntries(merged);
}

/** Profiles from triples of namespace, key and value. Keys are put in lower case, except where case can matter. */
export function profilesOf(triples: readonly (readonly [string, string, string])[]): Profiles {
  if (triples.length === 0) return NO_ANNOTATIONS.profiles;
  const namespaces = new Map<string, [string, string][]>();
  for (const [given, key, value] of triples) {
    const namespace = given.toLowerCase();
    if (!namespaces.has(namespace)) namespaces.set(namespace, []);
    namespaces.get(namespace)?.push([namespace === "env" || namespace === "condor" ? key : key.toLowerCase(), value]);
  }
  return Object.fromEntries([...namespaces].map(([namespace, pairs]) => [namespace, Object.fromEntries(pairs)]));
}
