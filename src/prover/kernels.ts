// Finds the kernels in a module's text, each with the contract that stands in a comment before it. Nothing is run.

import { InputError } from "../errors.js";
import { CONTRACT, type Contract } from "./contract.js";

export const CONTRACT_MARK: string = "For powsmith audit:";

export interface StatedKernel {
  readonly bytes: Uint8Array;
  readonly contract: Contract;
  /** The contract as it is written. */
  readonly statement: string;
}

/** The contract, and then the kernel: a call on its base64 or on its path, or the name that it is imported under. */
const STATED: RegExp = new RegExp(
  `/\\* ${CONTRACT_MARK} (\\{.*?\\}) \\*/\\s*([\\w$]+)(?:\\(\\s*(["'])(.*?)\\3)?`,
  "gs",
);
const IMPORTED: RegExp = /^import ([\w$]+) from (["'])(.*\.wasm)(?:\?module)?\2/gm;
/** Any kernel: how the base64 of WebAssembly starts, or how its file's name ends. */
const ANY_KERNEL: RegExp = /["'`]AGFzbQ|\.wasm(?:\?module)?["'`](?<!^\s*\/\/.*)/gm;

/** `fileAt` reads a path that the module gives. */
export function kernelsIn(code: string, fileAt: (path: string) => Uint8Array): StatedKernel[] {
  const unquoted = (text: string): string => text.replace(/\\(.)/g, "$1");
  const imports = new Map([...code.matchAll(IMPORTED)].map(([, name, , path]) => [name, path]));
  const stated = [...code.matchAll(STATED)].map(([, json, name, , text]) => ({
    json,
    source: text ?? imports.get(name),
  }));
  if (stated.some(({ source }) => source === undefined) || stated.length !== (code.match(ANY_KERNEL)?.length ?? 0))
    throw new InputError(
      "a kernel in it states no contract, as in a module from powsmith 1.0 or a minified one; generate it again",
    );
  return stated.map(({ json, source = "" }) => ({
    bytes: source.startsWith("AGFzbQ") ? Buffer.from(source, "base64") : fileAt(unquoted(source)),
    contract: contractIn(json),
    statement: json,
  }));
}

function contractIn(json: string): Contract {
  try {
    return CONTRACT.parse(JSON.parse(json));
  } catch {
    throw new InputError("a kernel's contract is damaged, or is from a later powsmith; generate it again");
  }
}
