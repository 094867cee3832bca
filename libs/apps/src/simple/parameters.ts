const COPIES = { type: "integer", default: 1, min: 1, description: "How many parts. The Scatter sets it." } as const;

export const SLEEP = {
  sleep_time: { type: "number", default: 0, aliases: ["sleepTime"], description: "Seconds to wait." },
} as const;

export const RANDOM_ARRAY = {
  size: { type: "integer", default: 100, min: 0, description: "How many numbers." },
  integer: { type: "boolean", default: true, description: "Whole numbers, or else floats." },
  low: { type: "number", default: 0, description: "The least whole number. Floats start at low × high." },
  high: {
    type: "number",
    default: 100,
    description: "Whole numbers stay below it. It is the width of the floats' range.",
  },
} as const;

export const RANDOM_LIST = {
  size: { type: "integer", default: 100, min: 0, description: "How many numbers. The time grows with its square." },
} as const;

export const AVERAGE = {
  method: { type: "string", default: "mean", options: ["mean", "median"], description: "Which average." },
} as const;

export const SCATTER = {
  num_of_copies: COPIES,
  element: { type: "boolean", default: false, description: "Pass on each part's first element in place of the part." },
} as const;

export const NPY_SCATTER = {
  num_of_copies: COPIES,
  scatter_axes: { type: "json", default: "[0]", description: "For each input, the axis to split it along." },
} as const;

export const NPY_GATHER = {
  function: {
    type: "string",
    default: "sum",
    options: ["sum", "prod", "min", "max", "add", "multiply", "minimum", "maximum"],
    description: "The first four reduce each input before combining them. The others combine element by element.",
  },
  reduce_axes: { type: "json", description: "The axes to reduce over. All, if unset or None." },
} as const;

export const DICT_GATHER = {
  value_dict: { type: "json", description: "A JSON object with entries to start from." },
} as const;
