import fc from "fast-check";
import { expect, it } from "vitest";
import { generatedName } from "./paths.ts";

it("a generated name is safe whatever the drop is called", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary", maxLength: 400, size: "max" }), (name) => {
      expect(generatedName({ index: 7, oid: "o", name })).toMatch(/^[A-Za-z0-9][\w.-]{2,80}$/);
    }),
  );
});
