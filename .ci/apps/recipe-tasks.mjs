// The tasks of docs/libraries.md for the benchmarks: a name, the task with its recipe, and the task without.
import { pathToFileURL } from "node:url";
import { RSABSSA } from "@cloudflare/blindrsa-ts";
import sjcl from "@cloudflare/blindrsa-ts/lib/src/sjcl/index.js";
import forge from "node-forge";

/** Imports a recipe that replaces a method. Returns its exports, and wrappers that run a task with it and without. */
async function recipe(path, owner, method) {
  const original = owner[method];
  const exported = await import(pathToFileURL(path).href);
  const [fast, plain] = [owner[method], original].map((chosen) => (task) => () => {
    owner[method] = chosen;
    return task();
  });
  return { ...exported, fast, plain };
}

export async function recipeTasks(folder, plainPower) {
  const inForge = await recipe(`${folder}/fast-forge.mjs`, forge.jsbn.BigInteger.prototype, "modPow");
  const { privateKey, publicKey } = forge.pki.rsa.generateKeyPair(2048);
  const hash = forge.md.sha256.create().update("hello");
  const [fastKey, signature] = [inForge.fastKey(privateKey), privateKey.sign(hash)];
  const verify = () => publicKey.verify(hash.digest().bytes(), signature);

  const inSjcl = await recipe(`${folder}/fast-blind.mjs`, sjcl.bn.prototype, "inverseMod");
  const suite = RSABSSA.SHA384.PSS.Randomized();
  const keys = await suite.generateKey({ modulusLength: 2048, publicExponent: Uint8Array.of(1, 0, 1) });
  const blind = () => suite.blind(keys.publicKey, Uint8Array.of(1));
  const [blindSign, { blindedMsg }] = [await inSjcl.blindSignerFor(keys.privateKey), await blind()];

  const { publicValue, premaster } = await import(pathToFileURL(`${folder}/srp.mjs`).href);
  const [a, x, k, u, B] = [3n ** 161n, 5n ** 110n, 7n ** 91n, 11n ** 73n, 13n ** 550n];
  return [
    ["node-forge, signing", inForge.fast(() => fastKey.sign(hash)), inForge.plain(() => privateKey.sign(hash))],
    ["node-forge, verifying", inForge.fast(verify), inForge.plain(verify)],
    ["blindrsa-ts, blindSign", () => blindSign(blindedMsg), () => suite.blindSign(keys.privateKey, blindedMsg)],
    ["blindrsa-ts, blind", inSjcl.fast(blind), inSjcl.plain(blind)],
    [
      "an SRP client's powers",
      () => [publicValue(a), premaster({ a, x, k, u, B })],
      () => [plainPower(2n, a), plainPower(B - k * plainPower(2n, x), a + u * x)],
    ],
  ];
}
