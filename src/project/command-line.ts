// The command that reproduces a generated file, for its header.
import { win32 } from "node:path";
import { shellWord } from "../emit/header.js";
import { isLonePath } from "../input/expression.js";
import { kebabCase } from "../input/names.js";
import type { Job } from "../job/job.js";
import { holdsSecret } from "../job/plan.js";
import { abs, toHex } from "../math/bits.js";

const POSITIONAL_KEYS: readonly string[] = ["exponent", "scalar", "degree", "keyFile"];
const SECRET_KEYS: readonly string[] = ["exponent", "scalar"];
const PATH_KEYS: readonly string[] = ["keyFile", "chain", "template", "out", "config"];

/** Options are in a fixed order, so that the same job always gives the same bytes. */
const OPTION_KEYS: readonly string[] = [
  ...["modulus", "curve", "group", "passphraseEnv", "backend", "signed", "chain", "template"],
  ...["method", "effort", "squareCost", "window", "gap", "branch", "embedSecret", "config", "name", "out"],
];

export function commandFor(job: Job, extras: { readonly name?: string; readonly out?: string }): string {
  const values: Record<string, unknown> = { ...job, ...extras };
  if (holdsSecret(job)) {
    for (const key of SECRET_KEYS) if (key in values) values[key] = "<secret>";
  }
  return commandLine(job.job, values);
}

export function commandLine(command: string, values: Readonly<Record<string, unknown>>): string {
  const words = ["powsmith", command];
  for (const key of [...POSITIONAL_KEYS, ...OPTION_KEYS]) {
    const value = values[key];
    const flag = kebabCase(key);
    if (value === undefined) continue;
    if (typeof value === "boolean") {
      words.push(`--${value ? "" : "no-"}${flag}`);
      continue;
    }
    if (OPTION_KEYS.includes(key)) words.push(key === "out" ? "-o" : `--${flag}`);
    words.push(shellWord(textOf(key, value)));
  }
  return words.join(" ");
}

function textOf(key: string, value: unknown): string {
  if (typeof value === "bigint") return abs(value) < 1n << 32n ? String(value) : toHex(value);
  if (typeof value === "object") {
    return key === "chain"
      ? "<chain>"
      : JSON.stringify(value, (_, inner) => (["bigint", "string"].includes(typeof inner) ? textOf("", inner) : inner));
  }
  const text = String(value).trim();
  if (PATH_KEYS.includes(key) || (/\.json$/i.test(text) && !text.startsWith("@"))) return portablePath(text);
  if (isLonePath(text)) return `@${portablePath(text.slice(1))}`;
  return text.replace(/@(?:"([^"]*)"|([^\s)}]+))/g, (_, quoted, bare) =>
    bare ? `@${portablePath(bare)}` : `@"${portablePath(quoted)}"`,
  );
}

/** An absolute path differs from machine to machine, so only its last part is kept. */
function portablePath(path: string): string {
  return win32.isAbsolute(path) ? win32.basename(path) : path.replaceAll("\\", "/");
}
