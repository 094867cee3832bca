import {
  type Annotations,
  HOOK_EVENTS,
  type Hook,
  type Metadata,
  NO_ANNOTATIONS,
  type Profiles,
  profilesOf,
} from "../annotations.ts";
import { ARCHITECTURES, OPERATING_SYSTEMS, type Platform, parseSysinfo } from "../catalogs.ts";
import type { Entry } from "./entry.ts";
import type { Element } from "./xml.ts";

/** What DAX calls each event. */
export const DAX_EVENTS: Record<Hook["on"], string> = {
  never: "never",
  start: "start",
  error: "on_error",
  success: "on_success",
  end: "at_end",
  all: "all",
};

function metadataOf(pairs: [string, string][]): Metadata {
  return pairs.length === 0 ? NO_ANNOTATIONS.metadata : Object.fromEntries(pairs);
}

export function xmlProfiles(element: Element): Profiles {
  const profiles = element.children("profile");
  return profilesOf(profiles.map((each) => [each.required("namespace"), each.required("key"), each.text]));
}

export function xmlMetadata(element: Element): Metadata {
  return metadataOf(element.children("metadata").map((each) => [each.required("key"), each.text]));
}

export function xmlAnnotations(element: Element): Annotations {
  if (!element.child("invoke") && !element.child("profile") && !element.child("metadata")) return NO_ANNOTATIONS;
  const hooks = element.children("invoke").map((invoke): Hook => {
    const when =
      invoke.required("when") && invoke.choice("when", [...Object.values(DAX_EVENTS), "error", "success", "end"]);
    return { on: HOOK_EVENTS.find((on) => on === when || DAX_EVENTS[on] === when) ?? "never", command: invoke.text };
  });
  return {
    profiles: xmlProfiles(element),
    metadata: xmlMetadata(element),
    hooks: hooks.length > 0 ? hooks : NO_ANNOTATIONS.hooks,
  };
}

export function xmlPlatform(element: Element): Platform {
  return (
    parseSysinfo(element.optional("sysinfo")) ?? {
      arch: element.choice("arch", ARCHITECTURES) ?? "",
      os: element.choice("os", OPERATING_SYSTEMS) ?? "",
      osRelease: element.optional("osrelease") ?? "",
      osVersion: element.optional("osversion") ?? "",
    }
  );
}

export function yamlProfiles(entry: Entry): Profiles {
  const profiles = entry.get("profiles");
  return profilesOf(
    profiles.keys().flatMap((namespace) => {
      const pairs = profiles.get(namespace).pairs();
      return pairs.map(([key, value]) => [namespace, key, value] as const);
    }),
  );
}

export function yamlMetadata(entry: Entry): Metadata {
  return metadataOf(entry.get("metadata").pairs());
}

export function yamlAnnotations(entry: Entry): Annotations {
  if (!entry.has("hooks") && !entry.has("profiles") && !entry.has("metadata")) return NO_ANNOTATIONS;
  entry.get("hooks").allow(["shell"]);
  const hooks = entry
    .get("hooks")
    .list("shell")
    .map(
      (hook): Hook => ({ on: hook.choice("_on", HOOK_EVENTS, "required") ?? "never", command: hook.required("cmd") }),
    );
  return {
    profiles: yamlProfiles(entry),
    metadata: yamlMetadata(entry),
    hooks: hooks.length > 0 ? hooks : NO_ANNOTATIONS.hooks,
  };
}

export const YAML_PLATFORM_KEYS = ["arch", "os.type", "os.release", "os.version"];

export function yamlPlatform(entry: Entry): Platform {
  return {
    arch: entry.choice("arch", ARCHITECTURES) ?? "",
    os: entry.choice("os.type", OPERATING_SYSTEMS) ?? "",
    osRelease: entry.optional("os.release") ?? "",
    osVersion: entry.optional("os.version") ?? "",
  };
}
