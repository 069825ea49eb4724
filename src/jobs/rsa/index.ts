import * as z from "zod";
import { addPower, type Power } from "../../emit/power.js";
import type { Template } from "../../emit/templates.js";
import { warnIfSmall } from "../../input/group-source.js";
import { describeKey } from "../../input/keys/key.js";
import { readKey } from "../../input/keys/read-key.js";
import { bitLength } from "../../math/bits.js";
import { isPrime, modPow } from "../../math/modular.js";
import { planPower } from "../backend.js";
import { inBothForms, writeBytesForm } from "../bytes-form.js";
import type { JobDefinition, Plan } from "../definition.js";
import { refuseKey, requireSize } from "../key-file.js";
import { KEY_OPTIONS } from "../options.js";
import { type PowerFunctionView, powerPlan } from "../power.js";
import { planPrivate } from "./private.js";
import { requireRoom, SCHEMES, verifyTrials, writeVerify } from "./verify.js";

const PUBLIC: Template<PowerFunctionView & { bits: number }> = { path: "jobs/rsa-public" };

const OPTIONS = {
  ...KEY_OPTIONS,
  scheme: z.enum(SCHEMES).optional().describe("Also generate a check of this scheme's signatures."),
} as const;

export const rsa: JobDefinition<"rsa", typeof OPTIONS> = {
  name: "rsa",
  description: "Generate an RSA key's raw operation, and a check of its signatures",
  example: "rsa public.pem -o rsa.ts",
  positional: "keyFile",
  options: OPTIONS,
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
    const plan = { ...(secret ? planPrivate(power, secret, job) : planPublic(power)), key: key.name };
    const { scheme } = job;
    if (scheme === undefined) return plan;
    requireRoom(scheme, n);
    return {
      ...plan,
      exports: [...plan.exports, "Verify"],
      bare: undefined,
      write(context) {
        const summary = plan.write(context);
        writeVerify(scheme, n, addPower(context, "Opened", "x^e mod n", power).name, context);
        return summary;
      },
      trials: (name, random) => [
        ...plan.trials(name, random),
        ...verifyTrials(scheme, power, `${name}Verify`, secret && ((encoded) => modPow(encoded, secret.d, n))),
      ],
    };
  },
};

function planPublic(power: Power): Plan {
  const { exponent: e, modulus: n } = power;
  const plan = powerPlan(power, PUBLIC, { bits: bitLength(n) }, (name, random) => {
    const x = random.bigintBelow(n);
    return inBothForms(name, x, modPow(x, e, n), n);
  });
  return {
    ...plan,
    exports: ["", "Bytes"],
    isPublic: true,
    write(context) {
      const summary = plan.write(context);
      writeBytesForm(n, context);
      return summary;
    },
  };
}
