import { unlessAborted } from "@freshet/components/abort";
import type { AppContext } from "@freshet/components/app";
import { startTimer } from "@freshet/components/timer";
import { asNumber } from "@freshet/graph/params";
import { inputAtPort, valueAtPort } from "./ports.ts";

type Context = AppContext<{ sleep_time: number }>;

export function sleep(context: Context): void | Promise<void> {
  if (context.values.sleep_time > 0 || inputAtPort(context, "sleep_time")) return wait(context);
}

async function wait(context: Context): Promise<void> {
  const sent = await valueAtPort(context, "sleep_time", 0);
  // Graphs use this port for plain ordering too, so what is no number means no wait.
  const seconds = sent === undefined ? context.values.sleep_time : (asNumber(sent) ?? 0);
  if (seconds <= 0) return;
  let stopTimer = (): void => undefined;
  const over = new Promise<void>((resolve) => {
    stopTimer = startTimer(seconds, resolve);
  });
  await unlessAborted(over, context.signal).finally(stopTimer);
}
