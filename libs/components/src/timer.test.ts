import { expect, it, onTestFinished, vi } from "vitest";
import { preciseNow } from "./timer.ts";

it.each([-60_000, 60_000])("follows a step of %i ms in the system's clock", (step) => {
  const stepped = Date.now() + step;
  const clock = vi.spyOn(Date, "now").mockReturnValue(stepped);
  onTestFinished(() => clock.mockRestore());
  expect(Math.floor(preciseNow())).toBe(stepped);
});
