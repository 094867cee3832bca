import { convertParameter, type Parameter } from "@freshet/graph/declared-parameters";
import { z } from "zod";
import { URL_FIELDS, urlPlaceholders } from "./store-url.ts";

const work = z.custom<(...args: unknown[]) => unknown>((value) => typeof value === "function", "must be a function");
const className = z.string().regex(/^[A-Za-z_]\w*(\.[A-Za-z_]\w*)*$/, "must be a dotted name, such as mylab.Calibrate");

const parameter = z
  .strictObject({
    type: z.enum(["string", "integer", "number", "boolean", "json"]),
    description: z.string(),
    default: z.json().optional(),
    required: z.boolean().optional(),
    options: z.array(z.string()).optional(),
    min: z.number().optional(),
    max: z.number().optional(),
    aliases: z.array(z.string()).optional(),
  })
  .refine(
    (declared: Parameter) =>
      declared.default === undefined || convertParameter(declared, declared.default) === declared.default,
    { path: ["default"], error: "is not a value that the parameter allows" },
  );

const description = {
  dropclass: className,
  aliases: z.array(className).optional(),
  summary: z.string(),
  parameters: z.record(z.string(), parameter).default({}),
};

const app = z.strictObject({
  ...description,
  streaming: z.boolean().optional(),
  waits: z.boolean().optional(),
  run: work,
});

const store = z
  .strictObject({ ...description, url: z.string(), size: work, read: work, write: work, delete: work.optional() })
  .refine(
    ({ url, parameters }) => urlPlaceholders(url).every((name) => name in parameters || URL_FIELDS.includes(name)),
    { path: ["url"], error: `may only have placeholders for its parameters and for ${URL_FIELDS.join(", ")}` },
  );

const listener = z
  .strictObject({ onEvent: work.optional(), onError: work.optional() })
  .refine(({ onEvent, onError }) => onEvent || onError, "needs onEvent or onError");

/** What a plug-in module exports as its default. */
const pluginSchema = z
  .strictObject({
    apps: z.array(app).default([]),
    stores: z.array(store).default([]),
    listeners: z.array(listener).default([]),
  })
  .refine(
    ({ apps, stores, listeners }) => apps.length + stores.length + listeners.length > 0,
    "declares no apps and no stores, and no listeners",
  );

export type Plugin = z.infer<typeof pluginSchema>;
type AppDeclaration = Omit<z.infer<typeof app>, "run">;
export type StoreDeclaration = Omit<z.infer<typeof store>, "size" | "read" | "write" | "delete">;

/** A plug-in without its code, so that it can leave the thread. */
export interface Declarations {
  apps: AppDeclaration[];
  stores: StoreDeclaration[];
  listeners: object[];
  mistakes: { place: string; message: string }[];
}

export function declarationsOf(exported: unknown): Declarations {
  const { data, error } = pluginSchema.safeParse(exported);
  if (!error) return { ...JSON.parse(JSON.stringify(data)), mistakes: [] };
  const mistakes = error.issues.map(({ path, message }) => ({
    place: z.core.toDotPath(path) || "default export",
    message,
  }));
  return { apps: [], stores: [], listeners: [], mistakes };
}
