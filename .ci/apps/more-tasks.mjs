// Whole tasks that need more of the patch than signatures do. `patch` is the options that each needs.
import { pureJsCrypto } from "@chainsafe/libp2p-noise";
import { NobleBLS, NobleBN254 } from "@ethereumjs/evm";
import { ecrecover, hexToBytes, setLengthLeft } from "@ethereumjs/util";
import * as sr25519 from "@scure/sr25519";
import * as starknet from "@scure/starknet";
import { getBytes, id, SigningKey, toBeArray } from "ethers";
import { pippenger } from "noble-latest/abstract/curve.js";
import { bls12_381 } from "noble-latest/bls12-381.js";
import { bn254 } from "noble-latest/bn254.js";
import { Uint8ArrayList } from "uint8arraylist";
// The package exports its handshake only over a connection.
import { wrapCrypto } from "./node_modules/@chainsafe/libp2p-noise/dist/src/crypto.js";
import { XXHandshakeState } from "./node_modules/@chainsafe/libp2p-noise/dist/src/protocol.js";

const secretOf = (seed) => getBytes(id(`secret ${seed}`));
const scalarOf = (seed) => BigInt(id(`scalar ${seed}`)) >> 3n;
const MESSAGE = Uint8Array.of(1, 2, 3);

/** A precompile's input: pairs whose product is 1. `partsOf` orders the two parts of a coordinate of G2. */
function pairsFor({ G1, G2 }, count, size, partsOf) {
  return (seed) => {
    const words = Array.from({ length: count }, (_, i) => {
      const [a, b] = [0, 1].map((side) => scalarOf(`${seed} ${i >> 1} ${(side + i) % 2}`));
      const [P, Q] = [(i % 2 ? G1.Point.BASE.negate() : G1.Point.BASE).multiply(a), G2.Point.BASE.multiply(b)];
      return [P.x, P.y, ...partsOf(Q.x), ...partsOf(Q.y)];
    });
    return Uint8Array.from(words.flat().flatMap((word) => [...setLengthLeft(toBeArray(word), size)]));
  };
}

/** Both sides of Noise's XX pattern. Each must end with the other's static key. */
export function handshake(crypto, keys) {
  const [alice, bob] = keys.map(
    (s, i) =>
      new XXHandshakeState({
        crypto: wrapCrypto(crypto),
        protocolName: "Noise_XX_25519_ChaChaPoly_SHA256",
        initiator: i === 0,
        prologue: new Uint8Array(0),
        s,
      }),
  );
  bob.readMessageA(new Uint8ArrayList(alice.writeMessageA(MESSAGE)));
  alice.readMessageB(new Uint8ArrayList(bob.writeMessageB(MESSAGE)));
  bob.readMessageC(new Uint8ArrayList(alice.writeMessageC(MESSAGE)));
  return String(bob.rs.subarray()) === String(keys[0].publicKey);
}

export { MCLBLS } from "@ethereumjs/evm";
export { pureJsCrypto };

const bls = bls12_381.longSignatures;
const hashOf = (message) => bls.hash(message, "BLS_SIG_BLS12381G2_XMD:SHA-256_SSWU_RO_POP_");
const sr25519KeyOf = (seed) => sr25519.secretFromSeed(secretOf(seed));

export const TASKS = [
  {
    name: "@ethereumjs/evm BN254 pairing, 4 pairs",
    patch: { curves: ["bn254"] },
    inputOf: pairsFor(bn254, 4, 32, ({ c0, c1 }) => [c1, c0]),
    run: (input) => new NobleBN254().pairing(input).at(-1) === 1,
  },
  {
    name: "@ethereumjs/evm BLS pairing, 2 pairs",
    patch: { curves: ["bls12-381"] },
    inputOf: pairsFor(bls12_381, 2, 64, ({ c0, c1 }) => [c0, c1]),
    run: (input) => new NobleBLS().pairingCheck(input).at(-1) === 1,
  },
  {
    name: "noble BLS verify, from bytes",
    patch: { curves: ["bls12-381"] },
    inputOf(seed) {
      const [secret, message] = [secretOf(seed).with(0, 1), secretOf(-seed)];
      const signature = bls.Signature.toBytes(bls.sign(hashOf(message), secret));
      return { signature, message, key: bls.getPublicKey(secret).toBytes() };
    },
    run: ({ signature, message, key }) => bls.verify(signature, hashOf(message), key),
  },
  {
    name: "noble pippenger, 256 points of G1",
    patch: { curves: ["bls12-381"] },
    inputOf(seed) {
      const { Point } = bls12_381.G1;
      const points = [Point.BASE.multiply(scalarOf(seed))];
      while (points.length < 256) points.push(points.at(-1).double().add(points[0]));
      return [points.map((P) => Point.fromAffine(P.toAffine())), points.map((_, i) => scalarOf(`${seed} ${i}`))];
    },
    run: ([points, scalars]) => pippenger(bls12_381.G1.Point, points, scalars).toAffine(),
  },
  {
    name: "@ethereumjs/util ecrecover",
    patch: { curves: ["secp256k1"] },
    inputOf(seed) {
      const { v, r, s } = new SigningKey(secretOf(seed)).sign(secretOf(-seed));
      return [secretOf(-seed), BigInt(v), hexToBytes(r), hexToBytes(s)];
    },
    run: (input) => ecrecover(...input),
  },
  {
    name: "@scure/starknet verify",
    patch: { curves: ["stark"] },
    inputOf(seed) {
      const [secret, hash] = [seed, -seed].map((own) => (scalarOf(own) >> 3n).toString(16));
      return [starknet.sign(hash, secret), hash, starknet.getPublicKey(secret)];
    },
    run: (input) => starknet.verify(...input),
  },
  {
    name: "libp2p Noise handshake",
    patch: { curves: ["x25519"], secrets: true },
    inputOf: (seed) => [seed, -seed].map((own) => pureJsCrypto.generateX25519KeyPairFromSeed(secretOf(own))),
    run: (keys) => handshake(pureJsCrypto, keys),
  },
  {
    name: "@scure/sr25519 sign",
    patch: { curves: ["ed25519"], secrets: true },
    inputOf: sr25519KeyOf,
    run: (secret) => sr25519.sign(secret, MESSAGE, secretOf(0)),
  },
  {
    name: "@scure/sr25519 verify",
    patch: { curves: ["ed25519"], secrets: true },
    inputOf: (seed) => [MESSAGE, sr25519.sign(sr25519KeyOf(seed), MESSAGE), sr25519.getPublicKey(sr25519KeyOf(seed))],
    run: (input) => sr25519.verify(...input),
  },
];
