// The command that reproduces a generated file, for its header.

import { win32 } from "node:path";
import { shellWord } from "../emit/header.js";
import { isLonePath } from "../input/expression.js";
import { kebabCase } from "../input/letter-case.js";
import { allowsSecret, definitionOf, type Job } from "../jobs/index.js";
import { abs, toHex } from "../math/bits.js";
import { ROLES } from "../plan/options.js";
import { withSlashes } from "./paths.js";

/** Options are in their definition's order, so that the same job always gives the same bytes. */
export function commandFor(job: Job, { name, out }: { readonly name?: string; readonly out?: string }): string {
  const { options, positional } = definitionOf(job);
  const words = Object.entries(options).flatMap(([key, schema]) => {
    const value = (job as Record<string, unknown>)[key];
    const role = ROLES.get(schema)?.role;
    if (value === undefined) return [];
    if (value === false && /^no[A-Z]/.test(key)) return [];
    if (typeof value === "boolean") return `--${value ? "" : "no-"}${kebabCase(key)}`;
    const word = shellWord(role === "secret" && allowsSecret(job) ? "<secret>" : textOf(value, role === "path"));
    return key === positional ? word : [`--${kebabCase(key)}`, word];
  });
  if (name !== undefined) words.push("--name", shellWord(name));
  if (out !== undefined) words.push("-o", shellWord(portablePath(out)));
  return ["powsmith", job.job, ...words].join(" ");
}

export function projectCommand(config: string): string {
  return `powsmith generate --config ${shellWord(config)}`;
}

function textOf(value: unknown, isPath: boolean = false): string {
  if (typeof value === "bigint") return abs(value) < 1n << 32n ? String(value) : toHex(value);
  if (typeof value === "object") {
    if (isPath) return "<chain>";
    try {
      return JSON.stringify(value, (_, inner) => (["bigint", "string"].includes(typeof inner) ? textOf(inner) : inner));
    } catch {
      // Another library's curve may have members that we pass over, and that refer to themselves.
      return "<object>";
    }
  }
  const text = String(value).trim();
  if (isPath || win32.isAbsolute(text) || (/\.json$/i.test(text) && !text.startsWith("@"))) return portablePath(text);
  if (isLonePath(text)) return `@${portablePath(text.slice(1))}`;
  return text.replace(/@(?:"([^"]*)"|([^\s)}]+))/g, (_, quoted, bare) =>
    bare ? `@${portablePath(bare)}` : `@"${portablePath(quoted)}"`,
  );
}

/** An absolute path differs from machine to machine, so only its last part is kept. */
function portablePath(path: string): string {
  return win32.isAbsolute(path) ? win32.basename(path) : withSlashes(path);
}
