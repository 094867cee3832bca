import type { VNode } from "preact";

const RING = "M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 1 0 0-12.5";

const PATHS = {
  completed: "M3 8.5l3.2 3.2L13 4.8",
  reused: "M2.6 9.5A5.6 5.6 0 1 0 3.6 4.5L2.2 6M2.2 2.6V6h3.4",
  running: "M14.25 8A6.25 6.25 0 1 1 8 1.75",
  error: "M4 4l8 8M12 4l-8 8",
  notRun: `${RING}M5.3 8h5.4`,
  cancelled: `${RING}M3.7 12.3l8.6-8.6`,
  skipped: "M3 4l4 4-4 4M9 4l4 4-4 4",
  waiting: `${RING}M8 4.8V8l2.2 1.4`,
  app: "M3 4.5L6.5 8 3 11.5M8.5 12H13",
  data: "M3 4c0-2.7 10-2.7 10 0s-10 2.7-10 0v8c0 2.7 10 2.7 10 0V4M3 8c0 2.7 10 2.7 10 0",
  logo: "M1.5 5.5q3.25-4 6.5 0t6.5 0M1.5 10.5q3.25-4 6.5 0t6.5 0",
  plus: "M8 3v10M3 8h10",
  minus: "M3 8h10",
  left: "M10 3L5 8l5 5",
  right: "M6 3l5 5-5 5",
  ascending: "M4.5 10L8 6l3.5 4",
  descending: "M4.5 6L8 10l3.5-4",
  unsorted: "M5.5 6L8 3.5 10.5 6M5.5 10L8 12.5l2.5-2.5",
  play: "M4.5 2.8v10.4L13 8z",
  download: "M8 2v8.5M4.5 7L8 10.5 11.5 7M3 13.5h10",
  upload: "M8 11V2.5M4.5 6L8 2.5 11.5 6M3 13.5h10",
  search: "M7 2.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 1 0 0-9M10.3 10.3L14 14",
  warning: "M8 2L1.5 13.5h13zM8 6.5v3M8 11.5v.1",
  theme: `${RING}v12.5M8 5h5.4M8 8h6.2M8 11h5.4`,
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
