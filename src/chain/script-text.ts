// Finds an addchain script among other text: in a program's comments, or below the tool's own log lines.
import { InputError } from "../errors.js";

const COMMENT_MARK: RegExp = /^\s*(?:\/\/[/!]?|\/\*+|\*(?!\/)|#|--|;+)/;
const OPERAND: string = String.raw`[([\s]*\w+[)\]\s]*`;
const EXPRESSION: string = String.raw`(?:dbl\b)?${OPERAND}(?:(?:[-+*·×−]|<<|\b(?:add|shl)\b)${OPERAND})*`;
const STATEMENT: RegExp = new RegExp(String.raw`^\s*(?:(return\b)|[a-z_]\w*\s*=)${EXPRESSION}$`, "i");
const LONGEST_LINE: number = 2000;

interface Found {
  /** The index of its first line. */
  readonly first: number;
  readonly script: string;
}

/** The text with all but its script blanked out, so that errors keep their places. Nothing, if it has no script. */
export function isolateScript(text: string): string | undefined {
  const lines = text.split("\n");
  const inComments = lines.map((line) =>
    COMMENT_MARK.test(line) ? line.replace(COMMENT_MARK, (mark) => " ".repeat(mark.length)) : "?",
  );
  for (const candidates of [inComments, lines]) {
    const scripts = scriptsIn(candidates.map((line) => line.replace(/\s\/\/.*|\s#.*|\*\/\s*$/, "")));
    if (new Set(scripts.map(({ script }) => script.replace(/\s/g, ""))).size > 1)
      throw new InputError(`it holds ${scripts.length} scripts; keep just one in the file`);
    if (scripts.length > 0) return "\n".repeat(scripts[0].first) + scripts[0].script;
  }
  return undefined;
}

/** A script is a row of assignments, and then `return`. */
function scriptsIn(lines: readonly string[]): Found[] {
  const scripts: Found[] = [];
  let first = 0;
  for (const [index, line] of lines.entries()) {
    const statement = line.length <= LONGEST_LINE && STATEMENT.exec(line.replace(/\s+/g, " "));
    if (line.trim() === "" || (statement && !statement[1])) continue;
    const script = lines.slice(first, index + 1).join("\n");
    if (statement && /=|return\W*[12]\W+\d/.test(script)) scripts.push({ first, script });
    first = index + 1;
  }
  return scripts;
}
