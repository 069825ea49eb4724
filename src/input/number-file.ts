import { InputError } from "../errors.js";

/** A heading such as OpenSSL's "prime:" or "Modulus=", or an RFC's "p =". */
const LABEL: RegExp = /^(?![\da-f]{2}:[\da-f]{2})[a-z][\w ()-]{0,40}[:=]/i;

const SHORTEST_WRAPPED_LINE: number = 16;

/** Rewrites a number that was pasted as a block of digits into one literal. Any other text is left as it is. */
export function joinDigitBlock(text: string): string {
  const label = LABEL.exec(text.trim())?.[0] ?? "";
  const body = text.trim().slice(label.length).replaceAll("\\\n", "\n").trim();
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
      .split(/\s*\n\s*/)
      .slice(0, -1)
      .some((line) => line.length < SHORTEST_WRAPPED_LINE)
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
