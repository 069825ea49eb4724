// Puts faults into the templates, as powsmith reads them.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { vi } from "vitest";

/** Runs `action` with each template's text passed through `change(path, text)`. */
export async function withTemplates(change, action) {
  const read = fs.readFileSync;
  const spy = vi.spyOn(fs, "readFileSync").mockImplementation((file, ...options) => {
    const path = /\/templates\/(.*)\.hbs$/.exec(String(file))?.[1];
    return path ? change(path, read(file, ...options)) : read(file, ...options);
  });
  syncBuiltinESMExports();
  try {
    return await action();
  } finally {
    spy.mockRestore();
    syncBuiltinESMExports();
  }
}

export function withFault(template, right, wrong, action) {
  return withTemplates((path, text) => {
    if (path !== template) return text;
    if (!text.includes(right)) throw new Error(`${template} does not hold ${right}`);
    return text.replace(right, wrong);
  }, action);
}
