import { defineApp, defineStore } from "@freshet/components/component";

/** What a simulated run puts in the place of every app. */
export const STAND_IN_APP = defineApp({
  dropclass: "freshet.StandInApp",
  summary: "Does nothing.",
  parameters: {},
  load: async () => ({ run: () => undefined }),
});

export const STAND_IN_STORE = defineStore({
  dropclass: "freshet.StandInStore",
  summary: "Holds nothing.",
  parameters: {},
  load: async () => ({ kind: "null" }),
});
