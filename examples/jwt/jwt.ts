// Checks a JWT (RFC 7519) against the keys of jwks.json, which are compiled in. Generate again when they rotate.
import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { currentVerify, nextVerify } from "./keys.generated.js";

/** Each key has its one algorithm, so a token cannot choose another. */
const VERIFIERS: ReadonlyMap<string, typeof currentVerify> = new Map([
  ["current RS256", currentVerify],
  ["next PS256", nextVerify],
]);

/** The claims of a token that is signed and in date. The caller must still check the issuer and the audience. */
export function claimsOf(token: string, now: number = Date.now() / 1000): Record<string, unknown> {
  const [, header, payload, signature] = /^([\w-]+)\.([\w-]+)\.([\w-]+)$/.exec(token) ?? [];
  if (!header || !payload || !signature) throw new Error("not a signed JWT");
  const { kid, alg, crit } = readJson(header);
  const verify = crit === undefined ? VERIFIERS.get(`${kid} ${alg}`) : undefined;
  if (!verify?.(utf8ToBytes(`${header}.${payload}`), fromBase64Url(signature), sha256))
    throw new Error("no key signed this token");
  const claims = readJson(payload);
  if (!(now < Number(claims.exp) && now >= Number(claims.nbf ?? 0))) throw new Error("the token is not valid now");
  return claims;
}

function readJson(part: string): Record<string, unknown> {
  return JSON.parse(new TextDecoder().decode(fromBase64Url(part)));
}

function fromBase64Url(text: string): Uint8Array {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  return new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
}
