// Every job, for the tests that must reach every template.
import { generateKeyPairSync, getDiffieHellman } from "node:crypto";
import { findNamedCurve } from "../../src/input/constants.js";
import { SUITES } from "../../src/routines/map-to-curve/suites.js";
import { der, fileOf, pem } from "./keys";
import { fromBytes } from "./oracles";

/** `effort: null` marks the jobs that search for nothing. */
const unsearched = (job) => ({ ...job, effort: null });

export function fieldJobs(modulus) {
  return {
    power: { job: "pow", exponent: "p - 3", modulus },
    anyPower: unsearched({ job: "pow", modulus }),
    publicPower: unsearched({ job: "pow", modulus, variableTime: true }),
    powerOfBase: unsearched({ job: "pow", modulus, base: 5 }),
    product: unsearched({ job: "multi-pow", modulus }),
    invert: unsearched({ job: "invert", modulus }),
    invertByPower: { job: "invert", modulus },
    legendre: unsearched({ job: "legendre", modulus, variableTime: true }),
    legendreByPower: { job: "legendre", modulus },
    sqrt: { job: "sqrt", modulus },
  };
}

export function curveJobs(curve) {
  const { form, a } = findNamedCurve(curve);
  const jobs = {
    multiple: { job: "mul", scalar: "3^150" },
    multipleInSubgroup: { job: "mul", scalar: "3^150", assumeSubgroup: true },
    times: unsearched({ job: "mul" }),
    timesInSubgroup: unsearched({ job: "mul", assumeSubgroup: true }),
    timesPublic: unsearched({ job: "mul", variableTime: true, assumeSubgroup: true }),
    timesBase: unsearched({ job: "mul", base: "G" }),
    clear: { job: "clear-cofactor" },
    check: { job: "subgroup-check" },
    ...(form !== "montgomery" && {
      generic: { job: "mul", scalar: 77, backend: "generic" },
      combine: unsearched({ job: "double-mul" }),
      combineInSubgroup: unsearched({ job: "double-mul", assumeSubgroup: true }),
      decode: { job: "decode" },
      encode: unsearched({ job: "encode" }),
      sumOfMany: unsearched({ job: "multi-mul" }),
      sumInSubgroup: unsearched({ job: "multi-mul", assumeSubgroup: true }),
      Point: { job: "point" },
    }),
    ...(form !== "edwards" && a.length === 1 && { exchange: { job: "dh" } }),
    ...(SUITES[curve] && { map: { job: "map-to-curve" } }),
    ...(/^(bls12-381|bn254)-g1/.test(curve) && { pair: { job: "pairing" }, finish: { job: "final-exponentiation" } }),
  };
  return Object.fromEntries(Object.entries(jobs).map(([name, job]) => [name, { ...job, curve }]));
}

/** Those that need neither a curve nor one prime. Their key files last as long as the test. */
export function otherJobs() {
  const keyOf = (type, options, part = "privateKey") => fileOf(pem(generateKeyPairSync(type, options)[part]));
  const secret = (job, keyFile) => ({ job, keyFile, embedSecret: true });
  const keyFile = keyOf("rsa", { modulusLength: 1024 }, "publicKey");
  // The order of g = 2 or -2 as the secret, which gives 1 or -1.
  const p = fromBytes(getDiffieHellman("modp1").getPrime());
  const dhKeyAgreement = Buffer.from("06092a864886f70d010301", "hex");
  const degenerate = (g) => secret("dh", fileOf(der([0n, [dhKeyAgreement, [p, g]], der(p >> 1n, 4)])));
  const inFp2 = { modulus: 103, fp2: true };
  return {
    anyModulus: { job: "pow", exponent: 23 },
    openPower: { job: "pow", exponent: 65_537, modulusBits: 500 },
    openOne: { job: "pow", exponent: 0, modulusBits: 64, backend: "bigint" },
    modPow: unsearched({ job: "pow", modulusBits: 500 }),
    publicModPow: unsearched({ job: "pow", modulusBits: 200, variableTime: true }),
    anyKey: { job: "rsa", scheme: "PS256", modulusBits: 1024 },
    anyPrivateKey: unsearched({ job: "rsa", private: true, modulusBits: 512 }),
    anyInverse: unsearched({ job: "invert", modulusBits: 200 }),
    compositeInverse: unsearched({ job: "invert", modulus: 3233 }),
    anyProduct: unsearched({ job: "multi-pow", modulusBits: 64, variableTime: true }),
    genericPower: { job: "pow", exponent: 23, backend: "generic" },
    genericOne: { job: "pow", exponent: 0, backend: "generic" },
    root: { job: "root", degree: 5, modulus: 103 },
    fp2Power: { job: "pow", exponent: 23, ...inFp2 },
    fp2Invert: unsearched({ job: "invert", ...inFp2 }),
    fp2Legendre: unsearched({ job: "legendre", ...inFp2 }),
    fp2Sqrt: { job: "sqrt", ...inFp2 },
    inGroup: { job: "subgroup-check", group: 2039 },
    group: { job: "dh", group: 2039 },
    wholeGroup: { job: "dh", group: 2027 },
    subgroup: { job: "dh", group: fileOf(der([917_519n, 16_384n, 65_537n])) },
    keyToOne: degenerate(2n),
    keyToMinusOne: degenerate(p - 2n),
    zeroLadder: { job: "mul", curve: "x25519", scalar: 0 },
    shortSecrets: { job: "dh", group: 2039, bits: 5 },
    pkcs1: { job: "rsa", keyFile, scheme: "RS256" },
    pss: { job: "rsa", keyFile, scheme: "PS256" },
    rsaKey: secret("rsa", keyOf("rsa", { modulusLength: 512 })),
    dhKey: secret("dh", keyOf("dh", { group: "modp1" })),
    ecKey: secret("dh", keyOf("ec", { namedCurve: "P-256" })),
    ladderKey: secret("dh", keyOf("x25519")),
    noFallback: unsearched({ job: "invert", modulus: 1009, noFallback: true }),
  };
}
