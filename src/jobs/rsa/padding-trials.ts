// Only a private key can sign. So these trials replace the public power by one that gives the encoding that they want.

import { createHash } from "node:crypto";
import { mistyped, refused, type Trial } from "../../check/trial.js";
import { bitLength, byteLength, fromBigEndian, powerOfTwo, range, toBigEndian } from "../../math/bits.js";
import { digestInfo, type Scheme } from "./verify.js";

type Hash = (data: Uint8Array) => Uint8Array;

export function verifyTrials(scheme: Scheme, n: bigint, base: string): Trial[] {
  const name = `${base}Verify`;
  const length = byteLength(n);
  const hash = hashOf(scheme);
  const message = Uint8Array.of(1, 2, 3);
  const encodings = encodingsOf(scheme, bitLength(n), message);
  const opening = (encoded: bigint, signature: Uint8Array, expected: boolean, what: string): Trial => ({
    name,
    inputs: [message, signature, hash],
    standIns: { [`${base}Public`]: () => () => encoded },
    expected,
    what,
  });
  const two = toBigEndian(2n, length);
  return [
    { name, inputs: [message, two, hash], expected: false },
    opening(encodings.right, two, true, "the right encoding"),
    opening(encodings.right, toBigEndian(n, length), false, "the signature n"),
    opening(encodings.right, Uint8Array.of(0, ...two), false, "a signature that is too long"),
    opening(encodings.right, two.subarray(1), false, "a signature that is too short"),
    ...Object.entries(encodings.wrong).map(([flaw, encoded]) =>
      opening(encoded, two, false, `an encoding with ${flaw}`),
    ),
    ...[Promise.resolve(), new Uint32Array(scheme.hashLength), { [Symbol.toStringTag]: "Uint8Array" }].map(
      (digest) => ({
        name,
        inputs: [message, two, () => digest],
        ...mistyped("hash"),
      }),
    ),
    { name, inputs: [message, two, () => new Uint8Array(20)], ...refused("needs SHA") },
  ];
}

interface Encodings {
  readonly right: bigint;
  readonly wrong: Readonly<Record<string, bigint>>;
}

export function hashOf({ hashBits }: Scheme): Hash {
  return (data) => createHash(`sha${hashBits}`).update(data).digest();
}

function encodingsOf(scheme: Scheme, bits: number, message: Uint8Array): Encodings {
  const digest = hashOf(scheme)(message);
  return scheme.isPss ? pssEncodings(scheme, bits - 1, digest) : pkcs1Encodings(scheme, Math.ceil(bits / 8), digest);
}

/** RFC 8017, section 9.2. */
function pkcs1Encodings({ hashLength }: Scheme, length: number, digest: Uint8Array): Encodings {
  const info = [...digestInfo(hashLength), ...digest];
  const right = fromBigEndian(Uint8Array.of(1, ...Array(length - info.length - 3).fill(255), 0, ...info));
  const flipped = (byte: number): bigint => right ^ powerOfTwo(8 * byte);
  const wrong = {
    "a first byte of 1": flipped(length - 1),
    "a wrong block type": flipped(length - 2),
    "a wrong byte of padding": flipped(length - 3),
    "no separator": flipped(info.length),
    "another algorithm": flipped(hashLength + 4),
    "another digest": flipped(0),
  };
  return { right, wrong };
}

/** RFC 8017, section 9.1.1. */
function pssEncodings(scheme: Scheme, encodedBits: number, digest: Uint8Array): Encodings {
  const { hashLength } = scheme;
  const hash = hashOf(scheme);
  const encodedLength = Math.ceil(encodedBits / 8);
  const salt = new Uint8Array(scheme.saltLength ?? encodedLength - hashLength - 2).fill(7);
  const seed = hash(Uint8Array.of(...Array(8).fill(0), ...digest, ...salt));
  const blocks = range(0, encodedLength / hashLength).flatMap((counter) => [
    ...hash(Uint8Array.of(...seed, 0, 0, 0, counter)),
  ]);
  const mask = fromBigEndian(Uint8Array.from(blocks.slice(0, encodedLength - hashLength - 1)));
  const block = mask ^ fromBigEndian(Uint8Array.of(1, ...salt));
  const blockAt = 8 * hashLength + 8;
  const right = BigInt.asUintN(encodedBits, (block << BigInt(blockAt)) | fromBigEndian(Uint8Array.of(...seed, 0xbc)));
  const flipped = (bit: number): bigint => right ^ powerOfTwo(bit);
  const wrong = {
    "a top bit set": flipped(encodedBits),
    "a wrong trailer": flipped(0),
    "another salt": flipped(blockAt),
    "no separator": flipped(blockAt + 8 * salt.length),
    "another digest": flipped(8),
    "padding that is not zero": flipped(encodedBits - 1),
  };
  return { right, wrong };
}
