// The ways to name a file that only Vite has.

import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** What an import asks for: the module, its text, the file's address, or a worker that runs it. */
export type Form = "module" | "raw" | "url" | "worker";

/** In Vite's own order, by which `?worker&url` is a worker. */
export function formOf(query: string): Form {
  const flags = query.slice(1).split("&");
  if (flags.includes("worker") || flags.includes("sharedworker")) return "worker";
  return (["raw", "url"] as const).find((flag) => flags.includes(flag)) ?? "module";
}

/** What a name may stand for, without its query. */
export function namesInVite(name: string, root: string): string[] {
  // A # starts a fragment, unless it is part of the path.
  return [...new Set([name, name.replace(/(?!^)#[^/]*$/, "")])].flatMap((spelling) => {
    if (spelling.startsWith("/@fs/")) return [spelling.replace(/^\/@fs(?:\/(?=[a-z]:))?/i, "")];
    if (spelling.startsWith("file:///")) return [fileURLToPath(spelling)];
    return spelling.startsWith("/") ? [join(root, spelling), spelling] : [spelling];
  });
}

/** The files that `new URL("...", import.meta.url)` names. Vite copies them into the bundle without asking any plugin. */
export function assetsIn(code: string): string[] {
  const matches = code.matchAll(/\bnew\s+URL\s*\(\s*["'`]([^"'`\n]+)["'`]\s*,\s*import\.meta\.url/g);
  return [...matches].flatMap(([, name]) => (/^[./]/.test(name) ? [name] : [name, `./${name}`]));
}
