import { execFileSync } from "node:child_process";
import { scratch } from "./cli";
import { fromBytes, toBytes } from "./oracles";

export const openssl = (command, input) => execFileSync("openssl", command.split(" "), { input, stdio: "pipe" });
export const pem = (key) => key.export({ type: key.type === "private" ? "pkcs8" : "spki", format: "pem" });
export const fileOf = (content) => scratch({ key: content }).path("key");
export const numberIn = (jwk, member) => fromBytes(Buffer.from(jwk[member], "base64url"));

/** A bigint is an integer, an array a sequence, and bytes stand as they are. `wrapper` is a tag to put around it all. */
export function der(value, wrapper) {
  const tagged = (tag, content) => {
    const { length } = content;
    const size = toBytes(BigInt(length), Math.ceil(length.toString(16).length / 2));
    return Buffer.concat([Uint8Array.of(tag, ...(length < 128 ? [] : [0x80 + size.length]), ...size), content]);
  };
  if (wrapper) return tagged(wrapper, der(value));
  if (typeof value === "bigint") return tagged(2, toBytes(value, (value.toString(2).length >> 3) + 1));
  return Array.isArray(value) ? tagged(0x30, Buffer.concat(value.map((member) => der(member)))) : value;
}

/** A private RSA key's numbers, as bigints with the names of a JWK. */
export function numbersOf(privateKey) {
  const { kty: _, ...jwk } = privateKey.export({ format: "jwk" });
  return Object.fromEntries(Object.keys(jwk).map((name) => [name, numberIn(jwk, name)]));
}
