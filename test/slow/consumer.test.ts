import { spawnSync } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { expect, test } from "vitest";
import { generateProject } from "../../src/index.js";
import { inCheckout, install, scratch } from "../support/cli";

test("a user's strict TypeScript compiles against generated code, noble, the DOM and the plugin", async () => {
  const quick = { method: "window" };
  const functions = {
    pow: { job: "pow", exponent: 23, backend: "generic" },
    g2: { job: "clear-cofactor", curve: "bls12-381-g2", ...quick },
    ed: { job: "mul", curve: "ed25519", scalar: 9, backend: "generic" },
    check: { job: "subgroup-check", curve: "ed25519", ...quick },
    InG2: { job: "point", curve: "bn254-g2", ...quick },
    Ed: { job: "point", curve: "ed25519", ...quick },
    K1: { job: "point", curve: "secp256k1", ...quick },
    rsa: { job: "rsa", keyFile: "key.pem", embedSecret: true, ...quick },
  };
  const flags = [
    "strict",
    "noUncheckedIndexedAccess",
    "noUnusedLocals",
    "erasableSyntaxOnly",
    "verbatimModuleSyntax",
    "skipLibCheck",
    "noEmit",
  ];
  const compilerOptions = {
    module: "nodenext",
    lib: ["es2022", "dom"],
    ...Object.fromEntries(flags.map((flag) => [flag, true])),
  };
  const folder = scratch({
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "powsmith.config.json": JSON.stringify({ outputs: { "out.ts": functions } }),
    "key.pem": generateKeyPairSync("rsa", { modulusLength: 512 }).privateKey.export({ type: "pkcs8", format: "pem" }),
    "use.ts": `
      import { bls12_381 } from "@noble/curves/bls12-381.js";
      import { ed25519 } from "@noble/curves/ed25519.js";
      import type { Plugin as EsbuildPlugin } from "esbuild";
      import { defineConfig, findChain } from "powsmith";
      import powsmith from "powsmith/plugin";
      import type { PluginOption } from "vite";
      import { check, Ed, ed, g2, InG2, K1, pow, rsaBytes } from "./out.js";
      import { pippenger } from "@noble/curves/abstract/curve.js";
      import { type EdwardsPointCons, eddsa } from "@noble/curves/abstract/edwards.js";
      import { ecdh, ecdsa, type WeierstrassPointCons } from "@noble/curves/abstract/weierstrass.js";
      import { sha512 } from "@noble/hashes/sha2.js";

      export const classes: [WeierstrassPointCons<bigint>, WeierstrassPointCons<{ c0: bigint; c1: bigint }>, EdwardsPointCons] = [K1, InG2, Ed];
      export const protocols = [ecdsa(K1, sha512), ecdh(K1), eddsa(Ed, sha512), pippenger(K1, [K1.BASE], [2n]).X, check(Ed.BASE)];

      const { Fp, Fp12 } = bls12_381.fields;
      export const results = [
        pow(Fp12, Fp12.ONE).c0,
        pow(Fp, 5n) + 1n,
        g2(bls12_381.G2.Point.BASE).toBytes(),
        check(ed(ed25519.Point.BASE).double()),
        crypto.subtle.digest("SHA-256", rsaBytes(new Uint8Array(64))),
        (await findChain("2^8 - 1", { signed: true })).steps[0]?.op,
        defineConfig({ outputs: { "a.ts": { f: { job: "subgroup-check", group: "ffdhe2048" } } } }),
      ];
      export const plugins: [PluginOption, EsbuildPlugin] = [powsmith.vite(), powsmith.esbuild({ bundleSecrets: true })];`,
  });
  install(folder, "@noble", "esbuild", "vite");
  await generateProject({ config: folder.path("powsmith.config.json") });
  expect(spawnSync(inCheckout("node_modules/.bin/tsc"), { cwd: folder.root, encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: "",
  });
});
