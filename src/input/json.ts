import type * as Jsonc from "jsonc-parser";
import { InputError } from "../errors.js";
import { requireCommonJs } from "../package.js";
import { kebabCase } from "./letter-case.js";
import { describePosition } from "./text.js";

/** Well within the stack, for all that walks the value later. */
const MOST_DEPTH: number = 1000;
const TOO_DEEP: string = "the JSON is nested too deeply";

/** JSON, with the comments and trailing commas that editors allow. An error gives its place and quotes nothing. */
export function parseJson(text: string): unknown {
  const { parseTree, printParseErrorCode } = requireCommonJs<typeof Jsonc>("jsonc-parser");
  // The parser would go on to list every error, and there may be millions.
  const push = ({ error, offset }: Jsonc.ParseError): never => {
    const marker = /^<{7}/m.exec(text);
    if (marker)
      throw new InputError(
        `not valid JSON: it has git's conflict markers, from ${describePosition(text, marker.index)}; resolve them`,
      );
    const problem = kebabCase(printParseErrorCode(error)).replaceAll("-", " ");
    const isScript = /^(?:'|[a-z_$][\w$]* *:)/i.test(text.slice(offset, offset + 80));
    const mend = isScript ? "; put keys and strings in double quotes" : "";
    throw new InputError(`not valid JSON: ${problem} at ${describePosition(text, offset)}${mend}`);
  };
  try {
    return toValue(parseTree(text, Object.assign([], { push }), { allowTrailingComma: true }) as Jsonc.Node, text, 0);
  } catch (error) {
    throw error instanceof RangeError ? new InputError(TOO_DEEP) : error;
  }
}

/** Refuses what `JSON.parse` would silently lose: a repeated key, and a fraction that rounds to an integer. */
function toValue({ type, value, children = [], offset, length }: Jsonc.Node, text: string, depth: number): unknown {
  if (depth > MOST_DEPTH) throw new InputError(TOO_DEEP);
  if (type === "array") return children.map((child) => toValue(child, text, depth + 1));
  if (
    type === "number" &&
    Number.isSafeInteger(value) &&
    /\.\d{15}|\d{15}\.\d*[1-9]/.test(text.slice(offset, offset + length))
  ) {
    throw new InputError(`the number at ${describePosition(text, offset)} is not exact; write it as a string`);
  }
  if (type !== "object") return value;
  const members = new Map<string, unknown>();
  for (const [key, member] of children.map((property) => property.children as Jsonc.Node[])) {
    if (members.has(key.value)) throw new InputError(`the key at ${describePosition(text, key.offset)} is given twice`);
    members.set(key.value, toValue(member, text, depth + 1));
  }
  return Object.fromEntries(members);
}
