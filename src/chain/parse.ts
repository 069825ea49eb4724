import { InputError, messageOf } from "../errors.js";
import { parseJson } from "../input/json.js";
import { MAX_FILE_BYTES } from "../limits.js";
import { chainFromAcc } from "./acc.js";
import type { Chain } from "./chain.js";
import { chainFromData } from "./json.js";
import { chainFromElements, elementsIn } from "./list.js";
import { isolateScript } from "./script-text.js";

const FORMATS: string = "a chain is JSON, an addchain script (.acc), or its elements, as in 1, 2, 3, 5";

/** Reads and verifies the text of a chain file. */
export function parseChain(file: string): Chain {
  if (file.length > MAX_FILE_BYTES) throw new InputError("the chain is larger than 4 MiB, which is the limit");
  const text = file.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  if (text.trim() === "") throw new InputError(`it is empty; ${FORMATS}`);
  const elements = elementsIn(text.replace(/^[ \t]*(?:#|\/\/).*/gm, ""));
  if (elements) return chainFromElements(elements);
  if (/^\s*\{|"steps"/.test(text)) return chainFromData(parseJson(text));
  try {
    return chainFromAcc(text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const script = isolateScript(text);
    if (script !== undefined) return chainFromAcc(script);
    const isProgram = /\b(?:sqr|square|mul|input)\b/i.test(text);
    throw new InputError(
      `${isProgram ? "it looks like a program of squarings and products: " : ""}${messageOf(error)}; ${FORMATS}`,
    );
  }
}
