import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { TranslatorServiceClient } from "@freshet/api/translator";
import { scratchDir } from "@freshet/test/scratch";
import { expect, it, vi } from "vitest";
import { translate } from "./translate.ts";

it("refuses a file past the limit without sending any of it", async () => {
  const file = join(scratchDir(), "huge.graph");
  writeFileSync(file, "");
  truncateSync(file, 2 ** 30);
  const translator = { translate: vi.fn(), fill: vi.fn() } satisfies TranslatorServiceClient;
  await expect(translate(translator, file)).rejects.toThrow(`${file}: the file is larger than 500 MiB`);
  expect(translator.translate).not.toHaveBeenCalled();
});
