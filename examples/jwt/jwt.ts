// Checks a JWT (RFC 7519) against a JWKS that comes at run time.
import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { fromBigEndian } from "../bytes.js";
import { ps256With, rs256With } from "./rsa.generated.js";

export interface Jwks {
  readonly keys: readonly Readonly<Partial<Record<"kty" | "kid" | "use" | "alg" | "n" | "e", string>>>[];
}

/** RFC 7518 asks for keys of 2048 bits or more. */
const LEAST_MODULUS: bigint = 1n << 2047n;

/**
 * Prepares the keys once; call it again when they rotate. The result gives the claims of a token that is signed and in
 * date. The caller must still check the issuer and the audience.
 */
export function checkerFor(jwks: Jwks): (token: string, now?: number) => Record<string, unknown> {
  // Each key has its one algorithm, so a token cannot choose another.
  const verifiers = new Map<string, ReturnType<typeof rs256With>>();
  for (const { kty, kid, use = "sig", alg = "RS256", ...members } of jwks.keys) {
    const [n, e] = [members.n, members.e].map((text = "") => fromBigEndian(fromBase64Url(text)));
    if (kty === "RSA" && use === "sig" && n >= LEAST_MODULUS && (alg === "RS256" || alg === "PS256"))
      verifiers.set(`${kid} ${alg}`, (alg === "RS256" ? rs256With : ps256With)({ n, e }));
  }
  return (token, now = Date.now() / 1000) => {
    const [, header, payload, signature] = /^([\w-]+)\.([\w-]+)\.([\w-]+)$/.exec(token) ?? [];
    if (!header || !payload || !signature) throw new Error("not a signed JWT");
    const { kid, alg, crit } = readJson(header);
    const verify = crit === undefined ? verifiers.get(`${kid} ${alg}`) : undefined;
    if (!verify?.(utf8ToBytes(`${header}.${payload}`), fromBase64Url(signature), sha256))
      throw new Error("no key signed this token");
    const claims = readJson(payload);
    if (!(now < Number(claims.exp) && now >= Number(claims.nbf ?? 0))) throw new Error("the token is not valid now");
    return claims;
  };
}

function readJson(part: string): Record<string, unknown> {
  return JSON.parse(new TextDecoder().decode(fromBase64Url(part)));
}

function fromBase64Url(text: string): Uint8Array {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  return new Uint8Array(binary.length).map((_, i) => binary.charCodeAt(i));
}
