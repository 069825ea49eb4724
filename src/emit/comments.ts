import { describeNumber } from "../math/notation.js";
import { fillComment, LINE_WIDTH } from "../wrap.js";

/** Breaks comment lines that the values in them have made too long. */
export function wrapComments(code: string): string {
  return code.replace(/^( *)(\/\*\*|\*|\/\/) (.*)$/gm, (line, indent: string, mark: string, text: string) => {
    if (line.length <= LINE_WIDTH || text.startsWith("- ")) return line;
    if (mark !== "/**") return fillComment(text, `${indent}${mark}`);
    return `${indent}/**\n${fillComment(text.replace(/ \*\/$/, ""), `${indent} *`)}\n${indent} */`;
  });
}

/** A number for a comment, unless it is a secret. */
export function numberInComment(value: bigint, { secret }: { readonly secret: boolean }): string {
  return secret ? "a secret" : describeNumber(value);
}
