import * as z from "zod";
import { InputError } from "../../errors.js";
import { readCurve, requireOrder } from "../../input/curve-source.js";
import { NUMERIC, type Numeric } from "../../input/expression.js";
import { readGroup, warnIfSmall } from "../../input/group-source.js";
import type { Host } from "../../input/host.js";
import { describeKey, type Key } from "../../input/keys/key.js";
import { objectionsToUse } from "../../input/keys/purpose.js";
import { readKey } from "../../input/keys/read-key.js";
import { quote } from "../../input/quoting.js";
import { powerOfTwo } from "../../math/bits.js";
import type { JobDefinition, Plan } from "../../plan/definition.js";
import { refuseKey, requireConsent } from "../../plan/key-file.js";
import { CURVE, flag, KEY_OPTIONS, type KeyOptions, withRole } from "../../plan/options.js";
import { refuseUnused, WINDOW_OPTIONS } from "../../plan/run-time-options.js";
import { planCurve } from "./curve.js";
import { planCurveKey } from "./curve-key.js";
import { planFieldKey } from "./field-key.js";
import { planGroup } from "./group.js";

const OPTIONS = {
  curve: CURVE.optional().describe("With no key: the curve, such as p256 or x25519."),
  group: NUMERIC.optional().describe("With no key: a group such as ffdhe2048, a safe prime, or a file of parameters."),
  bits: WINDOW_OPTIONS.bits.describe("With a group: the most bits of a secret. Defaults to the prime's."),
  allowZero: flag("With x25519 or x448: return a result that is all zero, as NaCl does."),
  ...KEY_OPTIONS,
  keyFile: withRole("path", z.string().optional().describe("A private key to compile in: PEM, DER or JWK.")),
} as const;

export const dh: JobDefinition<"dh", typeof OPTIONS> = {
  name: "dh",
  description: "Generate Diffie-Hellman key exchange, for any secret or for one that is compiled in",
  example: "dh --curve x25519 -o dh.ts",
  positional: "keyFile",
  options: OPTIONS,
  plan(job, host) {
    const { keyFile, curve, group } = job;
    if ([keyFile, curve, group].filter((source) => source !== undefined).length !== 1)
      throw new InputError("Diffie-Hellman needs just one of `curve`, `group` and a key file");
    if (group === undefined) refuseUnused(job, ["bits"], "there is no group");
    if (curve === undefined) refuseUnused(job, ["allowZero"], "there is no curve");
    if (keyFile !== undefined) return planKey({ ...job, keyFile }, host);
    refuseUnused(job, ["kid", "passphraseEnv", "embedSecret"], "there is no key file");
    if (curve !== undefined) {
      const read = readCurve(curve, host);
      warnIfSmall(host, "curve", { order: requireOrder(read).n });
      return planCurve(read, job, host);
    }
    const subgroup = readGroup(group as Numeric, host);
    warnIfSmall(host, "group", {
      modulus: subgroup.p,
      order: subgroup.q,
      ...(job.bits && { secret: powerOfTwo(job.bits - 1) }),
    });
    return planGroup(subgroup, job);
  },
};

function planKey(job: KeyOptions, host: Host): Plan {
  const key = readKey(
    job,
    host,
    (candidate) =>
      candidate.kind !== "rsa" && candidate.kind !== "other" && objectionsToExchange(candidate).length === 0,
  );
  if (key.kind === "rsa" || key.kind === "other")
    return refuseKey(
      job,
      `it is ${describeKey(key)}, but Diffie-Hellman needs your own private DH, EC, X25519 or X448 key`,
    );
  requireConsent(job, ", or pass the secret at run time, with `curve` or `group` in place of the key");
  for (const objection of objectionsToExchange(key)) host.warn(`${job.keyFile}: ${objection}`);
  return { ...(key.kind === "dh" ? planFieldKey(key, job, host) : planCurveKey(key, job, host)), key: key.name };
}

function objectionsToExchange({ purpose = {} }: Key): string[] {
  const { alg = "ECDH" } = purpose;
  const ofAlgorithm = alg.startsWith("ECDH") ? [] : [`the key says "alg": ${quote(alg)}, which is no key exchange`];
  return [...objectionsToUse("key exchange", purpose), ...ofAlgorithm];
}
