import type { StoredDrop } from "@freshet/components/store";

const PLACEHOLDER = /\{(\w+)\}/g;

/** What a plug-in store's URL may name besides its parameters. */
export const URL_FIELDS = ["session", "oid", "name"];

export function urlPlaceholders(template: string): string[] {
  return [...template.matchAll(PLACEHOLDER)].map(([, name]) => name);
}

/** The URL is a template, not a function, because the agent needs it at once and runs no user code itself. */
export function fillUrl(template: string, { session, oid, name, values }: StoredDrop): string {
  const fields: Record<string, unknown> = { session, oid, name, ...values };
  return template.replace(PLACEHOLDER, (_, field: string) =>
    encodeURIComponent(String(fields[field] ?? "")).replaceAll("%2F", "/"),
  );
}
