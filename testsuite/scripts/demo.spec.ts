import assert from "node:assert/strict";
import { join } from "node:path";
import { check, ROOT } from "../support/processes.ts";

describe("scripts/demo", () => {
  it("shows guards removed and the planted bug still reported", async () => {
    const { stdout } = await check([join(ROOT, "scripts/demo")], { cwd: "/" });
    assert.match(stdout, /best = shade; +\d+ removed/);
    assert.match(stdout, /in\[at \+ width\]; +\d+ covered/);
    assert.match(
      stdout,
      /Shadowcut\n +AddressSanitizer: heap-buffer-overflow\n +READ of size \d+\n +in blur filters\.c:25/,
    );
  });
});
