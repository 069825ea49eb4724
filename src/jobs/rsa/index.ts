import { z } from "zod";
import { addPower, type Power } from "../../emit/chain-code.js";
import { InputError } from "../../errors.js";
import { warnIfSmall } from "../../input/group-source.js";
import type { Host } from "../../input/host.js";
import { describeKey } from "../../input/keys/key.js";
import { readKey } from "../../input/keys/read-key.js";
import { seemsPrime } from "../../input/prime.js";
import { bitLength } from "../../math/bits.js";
import { modPow } from "../../math/modular.js";
import { planPower } from "../../plan/backend.js";
import type { JobDefinition, Plan } from "../../plan/definition.js";
import { refuseKey, requireSize } from "../../plan/key-file.js";
import { flag, KEY_OPTIONS, type KeyOptions, withRole } from "../../plan/options.js";
import { MODULUS_BITS, refuseUnused } from "../../plan/run-time-options.js";
import { inBothForms, writeBytesForm } from "../../routines/bytes-form.js";
import { soleChain } from "../../routines/chain-power.js";
import { planAnyPrivateKey } from "./any-private-key.js";
import { planAnyPublicKey } from "./any-public-key.js";
import { objectionsTo } from "./objections.js";
import { verifyTrials } from "./padding-trials.js";
import { planPrivate, type RsaOperation } from "./private.js";
import { readScheme, requireRoom, SCHEME_OPTIONS, type Scheme, writeVerify } from "./verify.js";

const OPTIONS = {
  ...KEY_OPTIONS,
  keyFile: withRole("path", z.string().optional().describe("A key or certificate to compile in: PEM, DER or JWK.")),
  ...SCHEME_OPTIONS,
  ...MODULUS_BITS,
  private: flag("With --modulus-bits: the private operation, for keys that come at run time."),
} as const;

export const rsa: JobDefinition<"rsa", typeof OPTIONS> = {
  name: "rsa",
  description: "Generate RSA's raw operation or a check of signatures, for one key or for any",
  example: "rsa public.pem -o rsa.ts",
  positional: "keyFile",
  options: OPTIONS,
  plan(job, host) {
    const { keyFile, modulusBits } = job;
    const scheme = readScheme(job);
    if (keyFile !== undefined) {
      refuseUnused(job, ["modulusBits", "private"], "the key is compiled in");
      return planKey({ ...job, keyFile }, scheme, host);
    }
    if (modulusBits === undefined)
      throw new InputError("the key file is missing; for keys that come at run time, give `modulusBits`");
    if (!scheme && !job.private) throw new InputError("keys that come at run time need `scheme` or `private`");
    refuseUnused(job, ["kid", "passphraseEnv", "embedSecret"], "there is no key file");
    if (job.private) refuseUnused(job, ["scheme"], "the private operation is raw RSA");
    return scheme ? planAnyPublicKey(scheme, modulusBits, job) : planAnyPrivateKey(modulusBits, job);
  },
};

function planKey(job: KeyOptions, scheme: Scheme | undefined, host: Host): Plan {
  const key = readKey(
    job,
    host,
    scheme && ((key) => key.kind === "rsa" && objectionsTo(scheme, key.purpose).length === 0),
  );
  if (key.kind !== "rsa")
    return refuseKey(job, `it is ${describeKey(key)}, not an RSA key${key.kind === "other" ? "" : '; use "dh"'}`);
  const { n, e, secret } = key;
  requireSize(job, n, e);
  if (n % 2n === 0n || e % 2n === 0n || e < 3n || e >= n)
    refuseKey(job, "the key is inconsistent: n and e must be odd, with 3 <= e < n");
  if (!secret && seemsPrime(n)) refuseKey(job, "its modulus is prime, so it holds a group's parameters and no RSA key");
  warnIfSmall(host, job.keyFile, { modulus: n });
  const power = planPower(e, n, job);
  const operation = secret ? planPrivate(power, secret, job, host) : planPublic(power);
  if (scheme) requireRoom(scheme, bitLength(n));
  for (const objection of scheme ? objectionsTo(scheme, key.purpose) : []) host.warn(`${job.keyFile}: ${objection}`);
  return {
    ...operation,
    ...(scheme && { bare: undefined }),
    key: key.name,
    exports: scheme ? ["", "Bytes", "Verify"] : ["", "Bytes"],
    write(context) {
      const encrypt = addPower(context, "Public", "x^e mod n", power);
      const summary = operation.write(context, encrypt);
      writeBytesForm(n, context);
      if (scheme) writeVerify(scheme, n, encrypt.name, context);
      return summary;
    },
    trials: (name, random) => [...operation.trials(name, random), ...(scheme ? verifyTrials(scheme, n, name) : [])],
  };
}

function planPublic(power: Power): RsaOperation {
  const { exponent: e, modulus: n } = power;
  return {
    ...soleChain(power, n),
    isPublic: true,
    write({ module, name, key }, encrypt) {
      module.add("jobs/rsa/public", {
        name,
        key,
        n,
        e,
        bits: bitLength(n),
        encrypt: encrypt.name,
        cost: encrypt.cost,
      });
      return encrypt;
    },
    trials(name, random) {
      const x = random.bigintBelow(n);
      return inBothForms(name, x, modPow(x, e, n), n);
    },
  };
}
