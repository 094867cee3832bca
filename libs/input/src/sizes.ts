const UNITS = "bkmgt";

/** The bytes in a size such as `512m`, `1.5 GB` or `8GiB`, all in powers of 1024. A bare number counts in `unit`. */
export function parseSize(text: string, unit: "b" | "m" = "b"): number | undefined {
  const match = /^([\d.]+(?:e\+?\d+)?)\s*(?:([kmgt])i?b?|(b))?$/.exec(text.trim().toLowerCase());
  const bytes = match ? Number(match[1]) * 1024 ** UNITS.indexOf(match[2] ?? match[3] ?? unit) : Number.NaN;
  return Number.isFinite(bytes) ? Math.round(bytes) : undefined;
}

export function formatBytes(bytes: number): string {
  const units = ["B", "KiB", "MiB", "GiB", "TiB"];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${(bytes / 1024 ** power).toFixed(power === 0 ? 0 : 1)} ${units[power]}`;
}
