import { objectionsToUse, type Purpose } from "../../input/keys/purpose.js";
import { quote } from "../../input/quoting.js";
import { SCHEMES, type Scheme } from "./verify.js";
/** What a key says of itself that speaks against a scheme, each with the mend if there is one. */
export function objectionsTo(scheme: Scheme, purpose: Purpose = {}): string[] {
  const { alg, pss } = purpose;
  const objections = objectionsToUse("signatures", purpose);
  if (alg !== undefined && alg !== scheme.name) {
    const mend = SCHEMES.some((known) => known === alg) ? `; give \`scheme\` ${alg}` : "";
    objections.push(`the key says "alg": ${quote(alg)}, and the scheme is ${scheme.name}${mend}`);
  }
  if (!pss) return objections;
  const { hash, maskHash, saltLength } = pss;
  const schemeHash = `sha${scheme.hashBits}`;
  if (!scheme.isPss)
    return [...objections, `it is an RSA-PSS key, which makes no ${scheme.name} signatures; choose a PS scheme`];
  if (hash !== undefined && hash !== schemeHash) {
    const mend = /^sha(256|384|512)$/.test(hash)
      ? `give \`scheme\` PS${hash.slice(3)}`
      : "no scheme here has that hash";
    objections.push(`the key signs with ${hash}, so ${scheme.name} will reject its signatures; ${mend}`);
  }
  if (maskHash !== undefined && maskHash !== hash)
    objections.push(
      `the key uses ${maskHash} in MGF1 and ${hash} otherwise, so its signatures will be rejected; every scheme here has one hash for both`,
    );
  if (saltLength !== undefined && scheme.saltLength !== undefined && saltLength !== scheme.saltLength)
    objections.push(
      `the key declares a salt of ${saltLength} bytes, and one of ${scheme.saltLength} is expected; give \`saltLength\` ${saltLength}, or any`,
    );
  return objections;
}
