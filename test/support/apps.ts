// Projects that have real copies of noble, taken from .ci/apps.
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { findCopies } from "../../src/noble/copies.js";
import { inCheckout } from "./cli";

export const APPS = inCheckout(".ci/apps");
export const NODE_22 = process.env.NODE_22 ?? inCheckout(".ci/runtimes/node22/bin/node");

export const runNode = (cwd, node, ...words) => promisify(execFile)(node, words, { cwd, maxBuffer: 1 << 26 });

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

/**
 * Installs a package `uses-<version>` for each version, with its own copy of noble, as npm or pnpm lays them out. Its
 * index.mjs and index.cjs export noble's three curves. Returns the folder of each copy.
 */
export function installUsers(folder, versions, layout = "npm") {
  const sources = findCopies(APPS);
  const inStore = (name, path) => folder.path(`node_modules/.pnpm/${name}/node_modules/${path}`);
  return versions.map((version) => {
    const [name, source] = [`uses-${version}`, sources.find((copy) => copy.version === version).folder];
    const user = layout === "npm" ? folder.path(`node_modules/${name}`) : inStore(name, name);
    const copy =
      layout === "npm"
        ? join(user, "node_modules/@noble/curves")
        : inStore(`@noble+curves@${version}`, "@noble/curves");
    cpSync(source, copy, { recursive: true, filter: (path) => !/\.(map|ts)$/.test(path) });
    cpSync(hashesOf(source), join(copy, "../hashes"), { recursive: true, filter: (path) => !/\.(map|ts)$/.test(path) });
    if (layout === "pnpm") {
      link(user, folder.path(`node_modules/${name}`));
      link(copy, inStore(name, "@noble/curves"));
    }
    const files = version < "2" ? ["secp256k1", "ed25519", "p256"] : ["secp256k1.js", "ed25519.js", "nist.js"];
    const names = [
      "secp256k1, schnorr",
      `ed25519, x25519, ${version < "2" ? "RistrettoPoint" : "ristretto255"}`,
      "p256",
    ];
    const write = (file, text) => folder.write(join(user, file).slice(folder.root.length), text);
    write(
      "package.json",
      JSON.stringify({ name, version, exports: { require: "./index.cjs", default: "./index.mjs" } }),
    );
    write("index.mjs", files.map((file, i) => `export { ${names[i]} } from "@noble/curves/${file}";`).join("\n"));
    write("index.cjs", `module.exports = { ${files.map((file) => `...require("@noble/curves/${file}")`)} };`);
    return copy;
  });
}

function hashesOf(folder) {
  const own = join(folder, "node_modules/@noble/hashes");
  return existsSync(own) ? own : hashesOf(dirname(folder));
}

export const PROBE = readFileSync(inCheckout("test/support/noble-probe.mjs"), "utf8");
