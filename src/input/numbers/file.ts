// A number in a file, as documents, tools and source code print it.
import { InputError } from "../../errors.js";

/** A heading such as OpenSSL's "prime:" or "Modulus=", an RFC's "p =", or a program's "const P: u64 =" or "#define P". */
const LABEL: RegExp = /^(?![\da-f]{2}:[\da-f]{2})(?:#define +\w+|[a-z_][\w ()-]{0,80}(?::=|(?:: *[\w:<>&]+ *)?=|:))/i;

/** A line of a program that defines nothing. With a lone colon or an equals sign, it may be a heading instead. */
const PREAMBLE: RegExp =
  /^[ \t]*(?:(?:package|import|from|use|using) (?!.*(?:=|(?<!:):(?!:))).*|pragma solidity .*|["']use strict["'];?)/gm;
/** How Rust's ff and arkworks give a field its prime. */
const ATTRIBUTE: RegExp = /^[ \t]*#\[ *\w*modulus *=\s*"(\w+)" *\]/gim;

const SEVERAL: string = "it defines several numbers; keep just one in the file";
const SHORTEST_WRAPPED_LINE: number = 16;
const MOST_FORMS: number = 8;

/** The expressions that the text equates, as in "p = FFFFFFFF 00000001 = 2^64 - 2^32 + 1". */
export function formsIn(file: string): string[] {
  const text = withoutComments(file);
  // Beside a number, an attribute is a comment, as is any line that starts with #.
  if (text.trim() === "" || (/\bstruct\b/.test(text) && !text.includes("="))) {
    const moduli = [...file.matchAll(ATTRIBUTE)].map(([, digits]) => digits);
    if (moduli.length > 1) throw new InputError(SEVERAL);
    if (moduli.length === 1) return moduli;
  }
  if (file.trim() === "") throw new InputError("it is empty");
  if (text.trim() === "") {
    const line = lineOf(file, /\d/.test(file) ? /\d/ : /\S/);
    throw new InputError(
      `it has no number: line ${line} is passed over, as are all comments, imports and lines with #`,
    );
  }
  const label = LABEL.exec(text.trim())?.[0] ?? "";
  const rest = label === "" ? text : text.trim().slice(label.length);
  const forms = rest
    .trimEnd()
    .replace(/(?: as const)?[;,.]$/, "")
    .split("=");
  if (
    forms.length > MOST_FORMS ||
    forms.slice(0, -1).some((form) => /;|\n *[a-z_][\w :]*$/i.test(form.trimEnd()) && !isDigitBlock(form))
  ) {
    if (text.indexOf("=") < text.lastIndexOf("=")) throw new InputError(SEVERAL);
    const line = lineOf(withoutComments(file, true), /\S/);
    throw new InputError(`line ${line} cannot be read; keep just the number, or its one declaration, in the file`);
  }
  return forms.map((form) => joinDigitBlock(form, label));
}

function lineOf(text: string, pattern: RegExp): number {
  return text.slice(0, text.search(pattern)).split("\n").length;
}

function isDigitBlock(text: string): boolean {
  return /^[\da-f\s]+$/i.test(text) && !/\n *[a-f]\s*$/i.test(text);
}

/** Two slashes are Python's floor division too. They start a comment at the start of a line, after ; or before a word. */
function withoutComments(text: string, keepsLines: boolean = false): string {
  const kept = text
    .replace(/\/\*[\s\S]*?(\*\/|$)/g, (comment, end: string) =>
      end === "" ? comment : keepsLines ? comment.replace(/.+/g, " ") : " ",
    )
    .replace(/#(?!define ).*/g, "")
    .replace(/(^[ \t]{0,80}|; {0,80})\/\/.*/gm, "$1")
    .replace(/\/\/ *(?!p\b|[\w-]+[.(])[a-z].*/gi, "");
  if (/^[^()=]*(?:= *\w+|\w) +\/\/ /.test(kept.slice(0, 20_000).trim()) && !/\bp +\/\//.test(kept))
    throw new InputError("// may start a comment or divide; drop the comment, or put the division in parentheses");
  return /=|#define /.test(kept) ? kept.replace(PREAMBLE, "") : kept;
}

/** Rewrites a number that was pasted as a block of digits into one literal. Any other text is left as it is. */
function joinDigitBlock(text: string, label: string): string {
  const body = text.replaceAll("\\\n", "\n").trim();
  const digits = body.replace(/\s+/g, "");

  if (
    digits.includes(":") &&
    digits
      .replace(/:$/, "")
      .split(":")
      .every((byte) => /^[\da-f]{2}$/i.test(byte))
  ) {
    return `0x${digits.replaceAll(":", "")}`;
  }
  const hasPrefix = /^(0x[\da-f_]+|0b[01_]+)n?$/i.test(digits);
  if (!hasPrefix && !/^[\da-f]+$/i.test(digits)) return label === "" ? text : body;
  if (
    body
      .split("\n")
      .slice(0, -1)
      .some((line) => line.trim() !== "" && line.trim().length < SHORTEST_WRAPPED_LINE)
  ) {
    throw new InputError("the lines are too short for one wrapped number; keep one number in the file");
  }
  if (hasPrefix) return digits;
  if (/[a-f]/i.test(digits) && !/^\d+e\d{1,5}$/i.test(body)) return `0x${digits}`;
  if (couldBeHex(body, label)) {
    throw new InputError(
      "the digits could be decimal or hex; put 0x before hex, or write decimal with no gaps or leading zero",
    );
  }
  return digits;
}

/** Hex is printed in groups of an even size or with leading zeros; decimal runs on, or is grouped in threes. */
function couldBeHex(body: string, label: string): boolean {
  if (/^0\d|e/i.test(body) || label === "Modulus=") return true;
  const groups = body.split(/\s+/);
  if (groups.length === 1 || groups.slice(1).every((group) => group.length === 3)) return false;
  return body.split("\n").some((line) => /\s/.test(line.trim()));
}

/** The number of a line with words on it, in a file that is otherwise a block of digits. */
export function proseBesideDigits(file: string): number | undefined {
  const lines = file.split("\n").map((line) => line.replace(/(?:#|\/\/).*/, "").trim());
  const isDigits = (line: string): boolean =>
    /^(?:0x)?[\da-f\s:]+$/i.test(line) && line.length >= SHORTEST_WRAPPED_LINE;
  const firstDigits = lines.findIndex(isDigits);
  const first = lines.findIndex((line) => line !== "");
  const isProse = (line: string, index: number): boolean =>
    /[g-wyz][a-z]|[a-z][g-wyz]/i.test(line.replace(/\bmod\b|\b\w+[.(]/g, "")) &&
    !(index === first && LABEL.exec(line)?.[0] === line);
  const prose = lines.findIndex(isProse);
  return firstDigits >= 0 && prose >= 0 ? prose + 1 : undefined;
}
