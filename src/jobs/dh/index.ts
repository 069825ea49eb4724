import { describeKey } from "../../input/keys/key.js";
import { readKey } from "../../input/keys/read-key.js";
import type { JobDefinition } from "../definition.js";
import { refuseKey, requireConsent } from "../key-file.js";
import { KEY_OPTIONS } from "../options.js";
import { planCurveKey } from "./curve-key.js";
import { planFieldKey } from "./field-key.js";

export const dh: JobDefinition<"dh", typeof KEY_OPTIONS> = {
  name: "dh",
  description: "Generate a static Diffie-Hellman key's shared-secret function",
  example: "dh key.pem --embed-secret -o dh.ts",
  positional: "keyFile",
  options: KEY_OPTIONS,
  plan(job, host) {
    const key = readKey(job, host);
    if (key.kind === "rsa" || key.kind === "other")
      return refuseKey(
        job,
        `it is ${describeKey(key)}, but Diffie-Hellman needs your own private DH, EC, X25519 or X448 key`,
      );
    requireConsent(job);
    return { ...(key.kind === "dh" ? planFieldKey(key, job, host) : planCurveKey(key, job, host)), key: key.name };
  },
};
