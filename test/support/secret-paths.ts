// Every way that a secret can take through generated code. test/jobs/secret-traces.test.ts holds each to its promises, and fails
// if a job, an export or a template that wipes is missing here.
import { generateKeyPairSync, getDiffieHellman } from "node:crypto";
import { eddsa } from "@noble/curves/abstract/edwards.js";
import { createFROST } from "@noble/curves/abstract/frost.js";
import { createHasher } from "@noble/curves/abstract/hash-to-curve.js";
import { createOPRF } from "@noble/curves/abstract/oprf.js";
import { ecdh, ecdsa } from "@noble/curves/abstract/weierstrass.js";
import { p256_hasher } from "@noble/curves/nist.js";
import { sha256, sha512 } from "@noble/hashes/sha2.js";
import { memoised } from "../../src/memo.js";
import { patchedNoble } from "./apps";
import { POINT_CLASSES } from "./curves";
import { fileOf, numbersOf, pem } from "./keys";
import { toBytes } from "./oracles";

/**
 * A path is a call with the secret k, and what is promised of it:
 * - trace: the kernel's operations, addresses and branches are the same for every k;
 * - memory: the kernel's memory and the module's buffers are the same after every k;
 * - conversions: nothing that depends on k becomes a bigint.
 */
const path = (promises) => (call) => ({ promises, call });
const secret = path(["trace", "memory"]);
const onBytes = path(["trace", "memory", "conversions"]);
const wiped = path(["memory"]);
const steady = path(["trace"]);
/** Any other path must give a result. */
const refusing = (own) => ({ ...own, mayRefuse: true });

const bytes = (k) => toBytes(k, 32);
const baseOf = (curve) => POINT_CLASSES[curve].BASE;
const NINE = bytes(9n).reverse();
const MESSAGE = Uint8Array.of(1, 2, 3);
const unsearched = (options) => ({ effort: null, ...options });
const keyOf = (...options) => ({
  // The file lasts as long as the test that asks for it.
  get keyFile() {
    return fileOf(pem(generateKeyPairSync(...options).privateKey));
  },
  embedSecret: true,
});

/** One for each kind of kernel: folding, Montgomery, wide rows, and the looped one with either tile. */
const MODULI = ["2^255 - 19", "bls12_381.p", "3^400", "3^500", "ffdhe2048.p"];
const OPEN_MODULI = [2n ** 61n - 1n, 3n ** 80n, 2n ** 255n - 19n, 3n ** 240n, 3n ** 400n, 3n ** 1290n];

const exchange = ([source, peer]) => [
  { ...source, effort: source.group && null },
  onBytes(({ fPublicKey }, k) => fPublicKey(bytes(k))),
  onBytes(({ fBytes }, k) => fBytes(bytes(k), peer)),
  refusing(onBytes(({ fBytes }, k) => fBytes(bytes(k), new Uint8Array(peer.length)))),
];

const multipleOn = (curve, options = {}) => [
  unsearched({ curve, bits: 255, ...options }),
  secret(({ f }, k) => f(baseOf(curve), k)),
  secret(({ fAffine }, k) => fAffine(baseOf(curve).toAffine(), k)),
  secret(({ f }, k) => f(baseOf(curve), bytes(k))),
];

/** The point is the secret here, as a shared point or a hashed password is. */
const onSecretPoint = (use) => wiped(({ f }, k) => use(f.BASE.multiply(k), f));

const precomputed = memoised((Point) => Point.BASE.negate().precompute());

const CLASS_PATHS = [
  secret(({ f }, k) => f.BASE.multiply(k)),
  secret(({ f }, k) => f.BASE.negate().multiply(k)),
  secret(({ f }, k) => precomputed(f).multiply(k)),
  secret(({ f }, k) => f.Fn.sqrt(k * k)),
  ...["Fp", "Fn"].flatMap((field) => [
    secret(({ f }, k) => f[field].inv(f[field].mul(f[field].ONE, k))),
    refusing(wiped(({ f }, k) => f[field].sqrt(f[field].mul(f[field].ONE, k)))),
  ]),
  ..."toBytes toHex assertValidity double isTorsionFree isSmallOrder clearCofactor"
    .split(" ")
    .map((method) => onSecretPoint((P) => P[method]())),
  onSecretPoint((P, f) => P.add(f.BASE)),
  onSecretPoint((P) => P.double().toAffine()),
  onSecretPoint((P) => P.multiplyUnsafe(5n)),
  onSecretPoint((P, f) => f.BASE.mulAddUnsafe?.(5n, P, 7n)),
  onSecretPoint((P, f) => f.fromBytes(P.toBytes())),
];

function oprfOn(Point) {
  const { hashToCurve, hashToScalar } = createHasher(
    Point,
    ([u]) => p256_hasher.mapToCurve(u).toAffine(),
    p256_hasher.defaults,
  );
  return createOPRF({ name: "P256-SHA256", Point, hash: sha256, hashToGroup: hashToCurve, hashToScalar }).oprf;
}

const P256_PROTOCOLS = [
  secret(({ f }, k) => ecdh(f).getSharedSecret(bytes(k), baseOf("p256").double().toBytes())),
  secret(({ f }, k) => ecdh(f).getPublicKey(bytes(k))),
  secret(({ f }, k) => ecdsa(f, sha256).sign(MESSAGE, bytes(k))),
  wiped(({ f }, k) => oprfOn(f).blind(bytes(k))),
  secret(({ f }, k) => oprfOn(f).blindEvaluate(bytes(k), baseOf("p256").double().toBytes())),
  wiped(({ f }, k) =>
    createFROST({ name: "FROST", Point: f, hash: sha256 }).trustedDealer({ min: 2, max: 2 }, undefined, bytes(k)),
  ),
];

const loaders = new WeakMap();

/** A call on the exports of one of noble's files, which is patched to use this arithmetic. */
const patchedFor = (options) => (file, use) => (arithmetic, k) => {
  if (!loaders.has(arithmetic)) loaders.set(arithmetic, patchedNoble("@noble/curves", options, arithmetic));
  return use(loaders.get(arithmetic).load(file), k);
};

const PATCH = { curves: ["secp256k1", "ed25519", "x25519"], secrets: true };
const inNoble = patchedFor(PATCH);

const PATCHED_NOBLE = [
  ...[
    ({ secp256k1 }, k) => secp256k1.getPublicKey(bytes(k)),
    ({ secp256k1 }, k) => secp256k1.sign(MESSAGE, bytes(k)),
    ({ secp256k1 }, k) => secp256k1.getSharedSecret(bytes(k), baseOf("secp256k1").double().toBytes()),
    ({ secp256k1 }, k) => [secp256k1.Point.Fp.inv(k), secp256k1.Point.Fn.inv(k)],
  ].map((use) => secret(inNoble("secp256k1.js", use))),
  ...[
    (P) => P.multiplyUnsafe(3n ** 150n),
    (P) => P.constructor.BASE.mulAddUnsafe(5n, P, 3n ** 150n),
    (P) => P.constructor.fromBytes(P.toBytes()),
    // The scalars are public here, and the point is the secret.
  ].map((use) => secret(inNoble("secp256k1.js", ({ secp256k1 }, k) => use(secp256k1.Point.BASE.multiply(k + 1n))))),
  secret(inNoble("ed25519.js", ({ ed25519 }, k) => ed25519.sign(MESSAGE, bytes(k)))),
  secret(inNoble("ed25519.js", ({ ristretto255: { Point } }, k) => Point.BASE.double().multiply(k).toBytes())),
  wiped(inNoble("ed25519.js", ({ ed25519: { Point } }, k) => Point.fromBytes(Point.BASE.multiply(k).toBytes()))),
  wiped(inNoble("ed25519.js", ({ ed25519: { Point } }, k) => Point.BASE.multiply(k).clearCofactor())),
  wiped(inNoble("ed25519.js", ({ ed25519: { Point } }, k) => Point.BASE.multiply(k).isTorsionFree())),
  secret(inNoble("ed25519.js", ({ x25519 }, k) => x25519.getPublicKey(bytes(k)))),
  secret(inNoble("ed25519.js", ({ x25519 }, k) => x25519.getSharedSecret(bytes(k), bytes(77n)))),
];

/** An IBE key or a password can reach these, whether or not `secrets` is asked for. */
const PAIRED = { curves: ["bls12-381"] };
const inBls = (use) => patchedFor(PAIRED)("bls12-381.js", ({ bls12_381 }, k) => use(bls12_381, k));

const PATCHED_PAIRING = [
  secret(inBls(({ G1, G2, pairing }, k) => pairing(G1.Point.BASE.multiply(k + 2n).double(), G2.Point.BASE))),
  ...["G1", "G2"].map((group) => secret(inBls((bls, k) => bls[group].hashToCurve(bytes(k))))),
  secret(inBls(({ G1 }, k) => G1.Point.BASE.multiply(k).clearCofactor())),
];

const IN_BOTH_FORMS = [secret(({ f }, k) => f(k)), secret(({ f }, k) => f(bytes(k)))];

const tablesOf = memoised((fWith) => fWith([2n, 3n], 3n ** 400n));
const PRODUCTS = [
  secret(({ f }, k) => f([k, 3n], [k, bytes(k)], 3n ** 400n)),
  secret(({ fWith }, k) => tablesOf(fWith)([k, bytes(k)])),
];

/** Here the secret chooses the key. */
const newKey = memoised(() => numbersOf(generateKeyPairSync("rsa", { modulusLength: 512 }).privateKey));
const KEY_HOLDERS = [{}, {}, {}];

const inFp2 = { modulus: "bn254.p", fp2: true };
const ofBase = (options) => [options, steady(({ f }, k) => f(k * k))];
const ofFp2 = (options) => [{ ...inFp2, ...options }, steady(({ f }, k) => f({ c0: k * k - 4n, c1: 4n * k }))];

/** For each job: its options, each followed by its paths. A job for public inputs alone has none. */
export const SECRET_PATHS = {
  pow: [
    ...MODULI.map((modulus) => [unsearched({ modulus, bits: 255 }), secret(({ f }, k) => f(k + 3n, k))]),
    ...["p256.p", "3^500"].map((modulus) => [unsearched({ modulus, bits: 255, base: 2 }), ...IN_BOTH_FORMS]),
    [
      unsearched({ modulusBits: 2048, bits: 255 }),
      ...OPEN_MODULI.map((m) => secret(({ f }, k) => f(k + 3n, k, m))),
      secret(({ fWith }, k) => fWith(3n ** 400n)(k + 3n, k)),
      secret(({ f }, k) => f(3n, bytes(k), 3n ** 400n)),
    ],
    [{ modulus: "p256.p", exponent: 12_345, embedSecret: true }, secret(({ f }, k) => f(k))],
    [
      { modulusBits: 256, exponent: 12_345, embedSecret: true },
      secret(({ f }, k) => f(k, 3n ** 160n)),
      secret(({ fWith }, k) => fWith(3n ** 160n)(k)),
    ],
    [{ ...inFp2, exponent: 12_345, embedSecret: true }, secret(({ f }, k) => f({ c0: k, c1: 1n }))],
    ofBase({ modulus: "p256.p", exponent: 12_345 }),
  ],
  "multi-pow": [{ modulus: "p256.p" }, { modulusBits: 1024 }].map((source) => [
    unsearched({ ...source, bits: 255 }),
    ...PRODUCTS,
  ]),
  invert: [
    ofBase(unsearched({ modulus: "p256.n" })),
    ofFp2(unsearched()),
    [unsearched({ modulus: "p256.n * p256.p" }), secret(({ f }, k) => f(k))],
    [
      unsearched({ modulusBits: 600 }),
      secret(({ f }, k) => f(k, 2n ** 521n - 1n)),
      secret(({ fWith }, k) => fWith(2n ** 255n - 19n)(k)),
    ],
  ],
  legendre: [ofBase(unsearched({ modulus: "p256.n" })), ofFp2(unsearched())],
  sqrt: [...["p256.p", "2^255 - 19", "bn254.r"].map((modulus) => ofBase({ modulus })), ofFp2()],
  root: [ofBase({ modulus: "bn254.r", degree: 5 })],
  mul: [
    ...["secp256k1", "p256", "ed25519"].map((curve) => multipleOn(curve)),
    multipleOn("bls12-381-g2", { assumeSubgroup: true }),
    [unsearched({ curve: "x25519" }), secret(({ f }, k) => f(NINE, k))],
    ...["secp256k1", "ed25519", "x25519"].map((curve) => [
      unsearched({ curve, base: "G", bits: 255 }),
      ...IN_BOTH_FORMS,
    ]),
    [
      { curve: "p256", scalar: 12_345, embedSecret: true },
      wiped(({ f }, k) => f(baseOf("p256").multiply(k))),
      wiped(({ fAffine }, k) => fAffine(baseOf("p256").multiply(k).toAffine())),
    ],
    [{ curve: "x25519", scalar: 12_345, embedSecret: true }, secret(({ f }, k) => f(bytes(k)))],
  ],
  point: [
    [{ curve: "p256" }, ...CLASS_PATHS, ...P256_PROTOCOLS],
    [{ curve: "ed25519" }, ...CLASS_PATHS, secret(({ f }, k) => eddsa(f, sha512).sign(MESSAGE, bytes(k)))],
    [{ curve: "secp256k1" }, ...CLASS_PATHS.slice(0, 3)],
    [{ curve: "bn254-g2" }, ...CLASS_PATHS],
  ],
  dh: [
    ...[
      [{ curve: "p256" }, baseOf("p256").toBytes()],
      [{ curve: "secp256k1" }, baseOf("secp256k1").toBytes()],
      [{ curve: "x25519" }, NINE],
      [{ curve: "x25519", allowZero: true }, NINE],
      [{ group: "modp1536", bits: 255 }, Uint8Array.of(4)],
      [{ group: "2^255 + 196479" }, Uint8Array.of(4)],
    ].map(exchange),
    [
      keyOf("dh", { prime: getDiffieHellman("modp2").getPrime() }),
      wiped(({ f }, k) => f(k * k + 2n * k + 1n)),
      wiped(({ fBytes }, k) => fBytes(toBytes((k + 1n) ** 2n, 128))),
    ],
    [keyOf("ec", { namedCurve: "P-256" }), wiped(({ fBytes }, k) => fBytes(baseOf("p256").multiply(k).toBytes()))],
    [keyOf("x25519"), secret(({ fBytes }, k) => fBytes(bytes(k)))],
  ],
  rsa: [
    [
      keyOf("rsa", { modulusLength: 1024 }),
      secret(({ f }, k) => f(k)),
      secret(({ fBytes }, k) => fBytes(toBytes(k, 128))),
    ],
    [
      unsearched({ modulusBits: 1024, private: true }),
      secret(({ fWith }, k) => fWith(newKey(KEY_HOLDERS[0]))(toBytes(k, 64))),
      steady(({ fWith }, k) => fWith(newKey(KEY_HOLDERS[k % 3n]))(k)),
      // After a call the kernel holds the public n, unless the last power was modulo a prime, as it is here.
      secret(({ fWith }, k) => fWith(newKey(KEY_HOLDERS[k % 3n]))),
    ],
  ],
  "patch-noble": [
    [PATCH, ...PATCHED_NOBLE],
    [PAIRED, ...PATCHED_PAIRING],
  ],
  ...Object.fromEntries(
    "double-mul multi-mul clear-cofactor subgroup-check decode encode map-to-curve final-exponentiation pairing"
      .split(" ")
      .map((job) => [job, []]),
  ),
};
