// A key as text with no PEM lines around it.
import { InputError } from "../../errors.js";
import { quote } from "../quoting.js";

/** Base64, base64url or hex, perhaps in quotes; or the key of a DKIM record (RFC 6376, section 3.6.1). */
export function bytesInText(text: string): Buffer | undefined {
  // DNS cuts a long record into quoted strings, and a zone file or dig puts a name and perhaps brackets around those.
  const strings = [...text.matchAll(/"([^"]*)"|'([^']*)'/g)].map(([, double, single]) => double ?? single);
  const joined = (strings.length > 0 ? strings.join("") : text).replaceAll("\\;", ";").trim();
  const isRecord = /^[\s -~]*$/.test(text) && /(?:^|;)\s*(?:v\s*=\s*DKIM1|p\s*=)/.test(joined);
  const digits = (isRecord ? keyOfRecord(joined) : joined).replace(/\\[rn]|\s/g, "");
  if (/^30(?::?[\da-f]{2})+$/i.test(digits)) return Buffer.from(digits.replaceAll(":", ""), "hex");
  return /^[\w+/=-]+$/.test(digits) && /^[\s -~]*$/.test(text) ? Buffer.from(digits, "base64") : undefined;
}

function keyOfRecord(record: string): string {
  const tag = (name: string): string | undefined =>
    new RegExp(`(?:^|;)\\s*${name}\\s*=([^;]*)`).exec(record)?.[1].trim();
  const type = tag("k") ?? "rsa";
  if (type.toLowerCase() !== "rsa")
    throw new InputError(`it is a DKIM record for a key of type ${quote(type)}, and not RSA`);
  const key = tag("p");
  if (!key) throw new InputError("it is a DKIM record with no key in p=, which means that the key was revoked");
  return key;
}
