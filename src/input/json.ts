import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { InputError } from "../errors.js";
import { describePosition } from "./text.js";

/** JSON, with the comments and trailing commas that editors allow. An error gives its place and quotes nothing. */
export function parseJson(text: string): unknown {
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, errors, { allowTrailingComma: true });
  } catch (error) {
    if (error instanceof RangeError) throw new InputError("the JSON is nested too deeply");
    throw error;
  }
  if (errors.length === 0) return value;
  const problem = printParseErrorCode(errors[0].error)
    .replace(/\B[A-Z]/g, " $&")
    .toLowerCase();
  throw new InputError(`not valid JSON: ${problem} at ${describePosition(text, errors[0].offset)}`);
}
