import type { Template } from "../../emit/templates.js";
import { warnIfSmall } from "../../input/group-source.js";
import { describeKey } from "../../input/keys/key.js";
import { readKey } from "../../input/keys/read-key.js";
import { bitLength } from "../../math/bits.js";
import { isPrime, modPow } from "../../math/modular.js";
import { planPower } from "../backend.js";
import { inBothForms, writeBytesForm } from "../bytes-form.js";
import type { JobDefinition } from "../definition.js";
import { refuseKey, requireSize } from "../key-file.js";
import { KEY_OPTIONS } from "../options.js";
import { type PowerFunctionView, powerPlan } from "../power.js";
import { planPrivate } from "./private.js";

const PUBLIC: Template<PowerFunctionView & { bits: number }> = { path: "jobs/rsa-public" };

export const rsa: JobDefinition<"rsa", typeof KEY_OPTIONS> = {
  name: "rsa",
  description: "Generate an RSA key's raw public or private operation",
  example: "rsa public.pem -o rsa.ts",
  positional: "keyFile",
  options: KEY_OPTIONS,
  plan(job, host) {
    const key = readKey(job, host);
    if (key.kind !== "rsa")
      return refuseKey(job, `it is ${describeKey(key)}, not an RSA key${key.kind === "other" ? "" : '; use "dh"'}`);
    const { n, e, secret } = key;
    requireSize(job, n, e);
    if (n % 2n === 0n || e % 2n === 0n || e < 3n || e >= n)
      refuseKey(job, "the key is inconsistent: n and e must be odd, with 3 <= e < n");
    if (!secret && isPrime(n)) refuseKey(job, "its modulus is prime, so it holds a group's parameters and no RSA key");
    warnIfSmall(host, job.keyFile, { modulus: n });
    const power = planPower(e, n, job);
    if (secret) return { ...planPrivate(power, secret, job), key: key.name };

    const plan = powerPlan(power, PUBLIC, { bits: bitLength(n) }, (name, random) => {
      const x = random.bigintBelow(n);
      return inBothForms(name, x, modPow(x, e, n), n);
    });
    return {
      ...plan,
      exports: ["", "Bytes"],
      isPublic: true,
      key: key.name,
      write(context) {
        const summary = plan.write(context);
        writeBytesForm(n, context);
        return summary;
      },
    };
  },
};
