// Runs generated modules outside Node 20: in Chromium with and without a CSP that forbids WebAssembly, and under
// Node 22, Bun, Deno and workerd; and compiles them with TypeScript 5.0.
// CI installs those and runs this; `npm test` does not.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pow } from "@noble/curves/abstract/modular.js";
import { x25519 } from "@noble/curves/ed25519.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { chromium } from "playwright-core";
import { generateProject } from "../dist/index.js";

const folder = mkdtempSync(join(tmpdir(), "powsmith-"));
process.on("exit", () => rmSync(folder, { recursive: true }));
const write = (name, text) => writeFileSync(join(folder, name), text);

const key = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" });
const [n, d] = [key.n, key.d].map((value) => BigInt(`0x${Buffer.from(value, "base64url").toString("hex")}`));
const [p, scalar, clamped] = [2n ** 255n - 19n, 3n ** 160n, 2n ** 254n + 8n * 3n ** 150n];
const { x, y } = secp256k1.Point.BASE.toAffine();
const functions = {
  invert: { job: "invert", modulus: String(p) },
  mul: { job: "mul", curve: "secp256k1", scalar: String(scalar) },
  ladder: { job: "mul", curve: "x25519", scalar: String(clamped) },
  rsa: { job: "rsa", keyFile: "key.json", embedSecret: true, effort: "fast" },
};
const onEdge = Object.fromEntries(
  Object.entries(functions).map(([name, job]) => [name, { ...job, wasm: "import", noFallback: true, wide: true }]),
);
const wide = Object.fromEntries(Object.entries(functions).map(([name, job]) => [name, { ...job, wide: true }]));
const generic = {
  pow: { job: "pow", exponent: 23, backend: "generic" },
  mul: { job: "mul", scalar: 5, curve: "p256", backend: "generic" },
};
write("key.json", JSON.stringify(key));
write(
  "powsmith.config.json",
  JSON.stringify({
    outputs: {
      "module.mts": functions,
      "module.mjs": functions,
      "edge.js": onEdge,
      "generic.ts": generic,
      "wide.mjs": wide,
    },
  }),
);
await generateProject({ config: join(folder, "powsmith.config.json") });

const secret = Buffer.from(clamped.toString(16), "hex").reverse();
const results = [
  pow(7n, p - 2n, p),
  secp256k1.Point.BASE.multiply(scalar).x,
  x25519.getPublicKey(secret).join("."),
  pow(7n, d, n),
];
const expected = (kernels) => `${results.join()} with ${kernels} kernels`;
const probe = (module) => `
  import { invert, ladder, mulAffine, rsa } from "./${module}";
  let kernels = 0;
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, { construct: (target, [module]) => ++kernels && new target(module) });
  const base = new Uint8Array(32).fill(9, 0, 1);
  const results = [invert(7n), mulAffine({ x: ${x}n, y: ${y}n }).x, ladder(base).join("."), rsa(7n)];
  console.log(results.join() + " with " + kernels + " kernels");`;
// The ladder and the inversion share one, secp256k1 has one, and RSA has three.
const KERNELS = 5;
const NODE_22 = resolve(".ci/runtimes/nodes/22.22.3/bin/node");
const tool = (name) => (name === "node" ? NODE_22 : resolve(".ci/runtimes/node_modules/.bin", name));

const strict = ["--noEmit", "--strict", "--target", "es2020", "--module", "nodenext"];
execFileSync(tool("tsc"), [...strict, "module.mts", "generic.ts"], { cwd: folder, stdio: "inherit" });
console.log("generated TypeScript compiles with TypeScript 5.0");

const runProbe = (runtime, flags) =>
  execFileSync(tool(runtime), [...flags, "probe.mjs"], {
    cwd: folder,
    encoding: "utf8",
    env: { ...process.env, DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1" },
  }).trim();

write("probe.mjs", probe("module.mts"));
for (const [runtime, ...flags] of [["node", "--no-warnings"], ["bun"], ["deno", "run"]]) {
  assert.equal(runProbe(runtime, flags), expected(KERNELS), runtime);
  console.log(`generated TypeScript runs under ${runtime}`);
}

// With each plain kernel spoilt, only wide ones can start.
let count = 0;
const wideFirst = readFileSync(join(folder, "wide.mjs"), "utf8");
write(
  "wide.mjs",
  wideFirst.replace(/AGFzbQ[^"]+/g, (kernel) => (count++ % 2 === 0 ? kernel : "")),
);
write("probe.mjs", probe("wide.mjs"));
for (const [runtime, ...flags] of [["bun"], ["deno", "run", "--v8-flags=--experimental-wasm-wide-arithmetic"]]) {
  assert.equal(runProbe(runtime, flags), expected(KERNELS), `wide kernels on ${runtime}`);
  console.log(`wide kernels run under ${runtime}`);
}

// A Worker may not compile in its handler, so inline kernels give way to bigint there, and imported ones run.
const workerFor = (module) =>
  probe(module)
    .replace("const base", "export default { fetch() { const base")
    .replace(/console\.log\((.*)\);/, "return new Response($1); } };");
for (const [module, kernels] of [
  ["module.mjs", 0],
  ["edge.js", KERNELS],
]) {
  write("worker.js", workerFor(module));
  const modules = ["worker.js", module, ...readdirSync(folder).filter((name) => name.endsWith(".wasm"))].map(
    (name) => `(name = "${name}", ${name.endsWith(".wasm") ? "wasm" : "esModule"} = embed "${name}")`,
  );
  write(
    "config.capnp",
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [(name = "main", worker = (modules = [${modules}], compatibilityDate = "2024-09-01"))],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]);`,
  );
  const binary = createRequire(resolve(".ci/runtimes/package.json"))("workerd").default;
  const workerd = spawn(binary, ["serve", "config.capnp", "--control-fd=3"], {
    cwd: folder,
    stdio: ["ignore", "inherit", "inherit", "pipe"],
  });
  try {
    const { port } = JSON.parse(await once(workerd.stdio[3], "data"));
    assert.equal(await (await fetch(`http://127.0.0.1:${port}/`)).text(), expected(kernels), module);
    console.log(`${module} runs in a handler of workerd, with ${kernels} kernels`);
  } finally {
    workerd.kill("SIGKILL");
  }
}

write("probe.mjs", probe("module.mjs"));
const server = createServer(({ url }, response) => {
  if (url === "/probe.mjs" || url === "/module.mjs")
    return response.setHeader("content-type", "text/javascript").end(readFileSync(join(folder, url)));
  if (url === "/strict") response.setHeader("content-security-policy", "default-src 'self'");
  if (url === "/wasm-unsafe-eval")
    response.setHeader("content-security-policy", "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'");
  return response
    .setHeader("content-type", "text/html")
    .end('<link rel="icon" href="data:,"><script type="module" src="/probe.mjs"></script>');
}).listen(0, "127.0.0.1");
await once(server, "listening");
const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
try {
  for (const [path, kernels] of [
    ["open", KERNELS],
    ["strict", 0],
    ["wasm-unsafe-eval", KERNELS],
  ]) {
    const page = await browser.newPage();
    const logged = page.waitForEvent("console", (message) => message.type() === "log");
    await page.goto(`http://127.0.0.1:${server.address().port}/${path}`);
    assert.equal((await logged).text(), expected(kernels), path);
    console.log(`generated JavaScript runs in Chromium on a page with ${path} rules, with ${kernels} kernels`);
  }
} finally {
  await browser.close();
  server.close();
}
