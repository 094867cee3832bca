import type { Usage } from "@freshet/api/session";

/** What two pieces of work used, one after the other. A figure that neither has stays unknown. */
export function addUsage(first: Usage | undefined, second: Usage): Usage {
  if (!first) return second;
  const join = (key: keyof Usage, both: (a: number, b: number) => number): number | undefined => {
    const [a, b] = [first[key], second[key]];
    return a === undefined || b === undefined ? (a ?? b) : both(a, b);
  };
  const sum = (a: number, b: number): number => a + b;
  return {
    cpuSeconds: join("cpuSeconds", sum),
    peakMemory: join("peakMemory", Math.max),
    readBytes: join("readBytes", sum),
    writtenBytes: join("writtenBytes", sum),
  };
}
