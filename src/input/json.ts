import type * as Jsonc from "jsonc-parser";
import { InputError } from "../errors.js";
import { requireCommonJs } from "../package.js";
import { kebabCase } from "./names.js";
import { describePosition } from "./text.js";

/** JSON, with the comments and trailing commas that editors allow. An error gives its place and quotes nothing. */
export function parseJson(text: string): unknown {
  const { parseTree, printParseErrorCode } = requireCommonJs<typeof Jsonc>("jsonc-parser");
  const errors: Jsonc.ParseError[] = [];
  try {
    const tree = parseTree(text, errors, { allowTrailingComma: true });
    if (tree && errors.length === 0) return toValue(tree, text);
  } catch (error) {
    throw error instanceof RangeError ? new InputError("the JSON is nested too deeply") : error;
  }
  const problem = kebabCase(printParseErrorCode(errors[0].error)).replaceAll("-", " ");
  throw new InputError(`not valid JSON: ${problem} at ${describePosition(text, errors[0].offset)}`);
}

/** Refuses what `JSON.parse` would silently lose: a repeated key, and a fraction that rounds to an integer. */
function toValue({ type, value, children = [], offset, length }: Jsonc.Node, text: string): unknown {
  if (type === "array") return children.map((child) => toValue(child, text));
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
    members.set(key.value, toValue(member, text));
  }
  return Object.fromEntries(members);
}
