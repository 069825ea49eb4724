import { describeNumber } from "../math/notation.js";

const WIDTH: number = 120;

/** Breaks comment lines that the values in them have made too long. A single long word, such as a number, stays whole. */
export function wrapComments(code: string): string {
  return code.replace(/^( *)(\/\*\*|\*|\/\/) (.*)$/gm, (line, indent: string, mark: string, text: string) => {
    if (line.length <= WIDTH || text.startsWith("- ")) return line;
    if (mark !== "/**") return fill(text, `${indent}${mark}`);
    return `${indent}/**\n${fill(text.replace(/ \*\/$/, ""), `${indent} *`)}\n${indent} */`;
  });
}

function fill(text: string, prefix: string): string {
  const lines = [prefix];
  for (const word of text.split(" ")) {
    const last = lines[lines.length - 1];
    if (last !== prefix && last.length + 1 + word.length > WIDTH) lines.push(prefix);
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join("\n");
}

/** A number for a comment, unless it is a secret. */
export function numberInComment(value: bigint, { secret }: { readonly secret: boolean }): string {
  return secret ? "a secret" : describeNumber(value);
}
