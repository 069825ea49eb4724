// Projects that have real copies of noble, taken from .ci/apps.
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { findInstalled } from "../../src/noble/copies.js";
import { withInsertions } from "../../src/noble/host/patcher.js";
import { insertionsFor } from "../../src/noble/insertions.js";
import { readWanted } from "../../src/noble/job.js";
import { ARITHMETIC, Loader } from "../../src/noble/loader.js";
import { fileHost } from "../../src/project/host.js";
import { inCheckout } from "./cli";

export const APPS = inCheckout(".ci/apps");
/** `.ci/nodes.sh` installs them. */
export const nodeOf = (version) => inCheckout(`.ci/runtimes/nodes/${version}/bin/node`);
export const NODE_22 = nodeOf("22.22.3");

export const runNode = (cwd, node, ...words) => promisify(execFile)(node, words, { cwd, maxBuffer: 1 << 26 });

const sources = [];

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

/**
 * Installs a package `uses-<version>` for each version, with its own copy of noble, as npm or pnpm lays them out. Its
 * index.mjs and index.cjs export noble's three curves. Returns the folder of each copy.
 */
export function installUsers(folder, versions, layout = "npm") {
  if (sources.length === 0) sources.push(...findInstalled(APPS).copies);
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
      JSON.stringify({
        name,
        version,
        dependencies: { "@noble/curves": version },
        exports: { require: "./index.cjs", default: "./index.mjs" },
      }),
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

/** Loads the files of one of the checkout's own copies, patched to call these exports. */
export function patchedNoble(name, options, arithmetic) {
  const wanted = readWanted(options, fileHost("."));
  const specifiers = { forImport: ARITHMETIC, forRequire: ARITHMETIC };
  const patch = (_, text) => withInsertions(text, insertionsFor(text, wanted), specifiers);
  return new Loader(inCheckout(`node_modules/${name}`), patch, arithmetic);
}

export const PROBE = readFileSync(inCheckout("test/support/noble-probe.mjs"), "utf8");
