import {
  chmodSync,
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { basename } from "node:path";
import Ajv from "ajv";
import { describe, expect, test, vi } from "vitest";
import { generateProject, watchProject } from "../../src/index.js";
import { configJsonSchema } from "../../src/project/config.js";
import { scratch } from "../support/cli";
import { run } from "../support/modules";
import { power } from "../support/oracles";

const CONFIG = "powsmith.config.json";
const LOCK = "powsmith.lock.json";
const pow = (exponent, keys = {}) => ({ job: "pow", exponent, modulus: 1009, effort: "fast", ...keys });

function project(outputs, files = {}) {
  const folder = scratch({ [CONFIG]: JSON.stringify({ outputs }), ...files });
  return {
    ...folder,
    configure: (changed) => folder.write(CONFIG, JSON.stringify({ outputs: changed })),
    build: async (options = {}) =>
      (await generateProject({ config: folder.path(CONFIG), ...options })).stale.map((path) => basename(path)),
    snapshot: () =>
      Object.fromEntries(
        readdirSync(folder.root, { recursive: true }).map((name) => [
          name,
          statSync(folder.path(name)).isFile() && folder.read(name),
        ]),
      ),
  };
}

test("writes outputs and a lock, then leaves them alone", async () => {
  const folder = project({ "src/a.ts": { f: pow(1000), g: pow("p - 2") }, "b.mjs": { h: pow(77) } });
  expect(await folder.build({ check: true })).toEqual(["a.ts", "b.mjs", "b.d.mts", LOCK]);
  expect(readdirSync(folder.root)).toEqual([CONFIG]);
  expect(await folder.build()).toEqual(["a.ts", "b.mjs", "b.d.mts", LOCK]);
  expect(run(folder.read("src/a.ts")).g(5n)).toBe(power(5n, 1007n, 1009n));

  for (const name of ["src/a.ts", LOCK]) folder.write(name, folder.read(name).replaceAll("\n", "\r\n"));
  const before = statSync(folder.path("src/a.ts")).mtimeMs;
  expect([await folder.build({ check: true }), await folder.build()]).toEqual([[], []]);
  expect(statSync(folder.path("src/a.ts")).mtimeMs).toBe(before);

  folder.write("b.mjs", `${folder.read("b.mjs")}// edited\n`);
  expect(await folder.cli("generate", "--check")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^stale: b\.mjs\n[^\n]*\n$/),
  });
});

describe("the lock", () => {
  // Format version 1, with a chain that no search would choose.
  const pinned = {
    version: 1,
    chains: [{ exponent: "0xf", signed: false, options: { effort: "fast" }, steps: "0<<1 1+0 2<<1 3+0 4<<1 5+0" }],
  };

  test("pins a chain until --update, and forgets the unused", async () => {
    const folder = project({ "a.ts": { f: pow(15) } }, { [LOCK]: JSON.stringify(pinned) });
    const onProgress = vi.fn();
    expect(await folder.build({ onProgress })).toEqual(["a.ts"]);
    expect([folder.read("a.ts").includes("3 multiplications"), onProgress.mock.calls]).toEqual([true, []]);
    expect(await folder.build({ update: true })).toEqual(["a.ts", LOCK]);
    expect(folder.read("a.ts")).toContain("2 multiplications");
    folder.configure({ "a.ts": { f: pow(17) } });
    await folder.build();
    expect(JSON.parse(folder.read(LOCK)).chains.map(({ exponent }) => exponent)).toEqual(["0x11"]);
  });

  test.each([
    ["<<<<<<< HEAD", /is damaged: not valid JSON.*\n.*--update/],
    [JSON.stringify(pinned).replace("5+0", "5+1"), /is damaged: chains\[0\]: the chain makes 16/],
    [JSON.stringify(pinned).replace("5+0", "5<<1000000000000"), /is damaged.*limit/],
    [JSON.stringify(pinned).replace("0<<1 1+0 2<<1 3+0 4<<1 5+0", "0<<4 4-0"), /unsigned chain subtracts/],
    [JSON.stringify({ version: 3, pins: {} }), /format version 3, from a newer powsmith/],
  ])("is verified when read: %#", async (lock, message) => {
    const folder = project({ "a.ts": { f: pow(15) } }, { [LOCK]: lock });
    await expect(folder.build()).rejects.toThrow(message);
    if (lock.includes("pins")) await expect(folder.build({ update: true })).rejects.toThrow(message);
    else expect(await folder.build({ update: true, onWarning() {} })).toEqual(["a.ts", LOCK]);
  });

  test("pins both halves of a split scalar, and never a secret", async () => {
    const secret = pow("0x5ec2e7abcdef1", { embedSecret: true });
    const folder = project({
      "a.ts": { f: { job: "mul", curve: "secp256k1", scalar: "3^160", effort: "fast" } },
      "s.ts": { f: secret },
    });
    await folder.build();
    expect(
      JSON.parse(folder.read(LOCK))
        .chains.map(({ partner }) => partner !== undefined)
        .sort(),
    ).toEqual([true, true]);
    expect(await folder.build({ check: true })).toEqual([]);
    chmodSync(folder.path("s.ts"), 0o644);
    await folder.build();
    expect(statSync(folder.path("s.ts")).mode & 0o777).toBe(0o600);
  });
});

test("a failed run leaves every file as it was", async () => {
  const folder = project({ "a.ts": { f: pow(15) } }, { "mine.ts": "// mine\n" });
  await folder.build();
  mkdirSync(folder.path("folder.ts"));
  const failures = [
    [{ "b.ts": { g: pow("7 / 2") } }, /outputs\["b.ts"\]\.g: exponent: inexact division/],
    [{ "mine.ts": { g: pow(3) } }, /mine\.ts exists and powsmith did not write it/],
    [{ "folder.ts": { g: pow(3) } }, /it is a directory/],
    [{ "new/deep/b.ts": { g: pow(3) }, [`new/${"n".repeat(300)}.ts`]: { g: pow(3) } }, /cannot write/],
    [{ "./a.ts": { g: pow(3) } }, /two outputs would write/],
    [
      { "b.ts": { g: { job: "mul", curve: "p256", scalar: 3 }, gAffine: pow(3) } },
      /two functions would be named "gAffine"/,
    ],
  ];
  for (const [more, message] of failures) {
    folder.configure({ "a.ts": { f: pow(16) }, ...more });
    const before = folder.snapshot();
    await expect(folder.build()).rejects.toThrow(message);
    expect(folder.snapshot()).toEqual(before);
  }
  folder.configure({ "mine.ts": { g: pow(3) } });
  expect(await folder.build({ force: true })).toContain("mine.ts");
});

test("a write goes through a link, and keeps the file's mode", async () => {
  const folder = project({ "link.ts": { f: pow(15) } }, { "real/a.ts": "" });
  symlinkSync("real/a.ts", folder.path("link.ts"));
  chmodSync(folder.path("real/a.ts"), 0o640);
  await folder.build();
  expect([folder.read("real/a.ts").includes("function f"), statSync(folder.path("real/a.ts")).mode & 0o777]).toEqual([
    true,
    0o640,
  ]);
});

describe("a config", () => {
  const schema = new Ajv({ strict: false }).compile(configJsonSchema());
  const withJob = (keys) => `{ "outputs": { "a.ts": { "f": { ${keys} } } } }`;

  test.each([
    [withJob('"job": "invert", "modulos": 7'), /outputs\["a.ts"\]\.f: unknown key "modulos"; did you mean "modulus"/],
    [withJob('"job": "invret", "modulus": 7'), /\.f\.job: not a known value; did you mean "invert"/],
    [withJob('"job": "invert", "modulus": 7, "square-cost": 1'), /did you mean "squareCost"/],
    [withJob('"job": "invert", "modulus": true'), /\.f\.modulus: /],
    [
      withJob('"job": "mul", "scalar": 3, "curve": { "form": "edwards", "p": 13, "a": 1 }'),
      /\.f\.curve\.d: this is required/,
    ],
    ['{ "output": {} }', /did you mean "outputs"/],
  ])("is refused by powsmith and by the JSON Schema: %s", async (text, message) => {
    await expect(project({}, { [CONFIG]: text }).build()).rejects.toThrow(message);
    expect(schema(JSON.parse(text))).toBe(false);
  });

  test.each([
    [withJob('"job": "pow", "exponent": 9007199254740993'), /\.f\.exponent: this number is not an exact integer/],
    [withJob('"job": "pow", "exponent": 3.0000000000000000001'), /is not exact/],
    [withJob('"job": "pow", "exponent": 3, "exponent": 5'), /given twice/],
    ['{\n  "outputs": {\n}', /not valid JSON.*line 3/],
  ])("is never rounded or guessed at: %s", async (text, message) => {
    await expect(project({}, { [CONFIG]: text }).build()).rejects.toThrow(message);
  });

  test("may be UTF-16 with comments, TypeScript or JavaScript, and names files from where it is", async () => {
    const outputs = '{ "a.ts": { "f": { "job": "pow", "exponent": "@e.txt", "modulus": 1009 } } }';
    const configs = {
      [CONFIG]: Buffer.from(`\uFEFF// ours\r\n{ "outputs": ${outputs}, }`, "utf16le"),
      "powsmith.config.ts": `const outputs: object = ${outputs.replace("1009", "1009n")};\nexport default { outputs };`,
      "powsmith.config.mjs": `export default { outputs: ${outputs} };`,
      "powsmith.config.js": `module.exports = { outputs: ${outputs} };`,
    };
    for (const [name, text] of Object.entries(configs)) {
      const folder = scratch({ [name]: text, "e.txt": "15\n" });
      await generateProject({ config: folder.path(name) });
      expect(run(folder.read("a.ts")).f(2n)).toBe(32_768n % 1009n);
    }
  });

  test("that throws is quoted only if it holds no secret", async () => {
    const load = (keys) =>
      generateProject({ config: scratch({ "c.mjs": `export default { exponent: c0ffee, ${keys} };` }).path("c.mjs") });
    await expect(load("")).rejects.toThrow(/c0ffee is not defined/);
    await expect(load("embedSecret: true")).rejects.toThrow(
      /c\.mjs: it threw ReferenceError, whose message is withheld/,
    );
  });

  test("of our own is valid, and its outputs are fresh", async () => {
    const folder = scratch();
    cpSync(new URL("../../generated", import.meta.url), folder.root, { recursive: true });
    expect(schema(JSON.parse(folder.read(CONFIG)))).toBe(true);
    expect(await folder.cli("generate", "--check")).toMatchObject({ status: 0, stderr: "everything is up to date\n" });
  });
});

test.each([CONFIG, "powsmith.config.mjs"])(
  "a watch on %s follows its inputs, and survives a broken or missing config",
  async (name) => {
    const config = `${name === CONFIG ? "" : "export default "}${JSON.stringify({ outputs: { "a.ts": { f: pow("@e.txt") } } })}`;
    const folder = scratch({ [name]: "{ broken", "e.txt": "15" });
    const [controller, onError] = [new AbortController(), vi.fn()];
    const watching = watchProject({ config: folder.path(name), signal: controller.signal, onError });
    const until = (check) => vi.waitUntil(check, { timeout: 60_000 });
    const computes = (exponent) => () =>
      existsSync(folder.path("a.ts")) && folder.read("a.ts").includes(`e = ${exponent}\n`);

    await until(() => onError.mock.calls.length > 0);
    folder.write(name, config);
    await until(computes(15));
    folder.write("e.txt", "21");
    await until(computes(21));
    onError.mockClear();
    rmSync(folder.path(name));
    await until(() => onError.mock.calls.length > 0);
    folder.write(name, config.replace("@e.txt", "99"));
    await until(computes(99));
    controller.abort();
    await expect(watching).resolves.toBeUndefined();
  },
);

test("chains are searched together and once, and none for an affine result's inversion", async () => {
  const times = { job: "mul", curve: "p256", scalar: "3^40", effort: "fast" };
  const reportsFor = async (outputs) => {
    const onProgress = vi.fn();
    await project(outputs).build({ onProgress });
    return onProgress.mock.calls.map(([{ best }]) => best.exponent);
  };
  const once = await reportsFor({ "a.ts": { f: times } });
  expect(new Set(once)).toEqual(new Set([3n ** 40n]));
  expect(await reportsFor({ "a.ts": { f: times, g: times }, "b.ts": { f: times } })).toEqual(once);
});

describe("configs in one folder", () => {
  const config = (exponent) => JSON.stringify({ outputs: { [`out${exponent % 2}.ts`]: { f: pow(exponent) } } });
  const setUp = (files = {}) => {
    const folder = scratch({ "a.json": config(15), "b.json": config(1000), ...files });
    const build = (name, options = {}) => generateProject({ config: folder.path(name), ...options });
    const pinned = () =>
      JSON.parse(folder.read(LOCK)).chains.map(({ exponent, configs }) => [Number(exponent), configs]);
    return { ...folder, build, pinned };
  };

  test("keep each other's chains, and each drops only its own", async () => {
    const folder = setUp();
    await Promise.all([folder.build("a.json"), folder.build("b.json")]);
    await folder.build("b.json", { update: true });
    expect(folder.pinned()).toEqual([
      [1000, ["b.json"]],
      [15, ["a.json"]],
    ]);
    for (const name of ["a.json", "b.json"]) expect(await folder.build(name, { check: true })).toEqual({ stale: [] });
    folder.write("b.json", config(18));
    await folder.build("b.json");
    expect(folder.pinned()).toEqual([
      [18, ["b.json"]],
      [15, ["a.json"]],
    ]);
  });

  test("lose nothing from a lock of version 1", async () => {
    const chains = [
      { exponent: "0xf", signed: false, options: { effort: "fast" }, steps: "0<<1 1+0 2<<1 3+0 4<<1 5+0" },
    ];
    const folder = setUp({ [LOCK]: JSON.stringify({ version: 1, chains }) });
    await folder.build("b.json");
    await folder.build("a.json");
    expect(folder.read("out1.ts")).toContain("3 multiplications");
    folder.write("b.json", JSON.stringify({ outputs: { "other.ts": { f: pow(15) } } }));
    await folder.build("b.json", { update: true });
    expect(folder.read("other.ts")).toContain("2 multiplications");
    expect(await folder.build("a.json", { check: true })).toEqual({ stale: [] });
  });
});

test("outputs that links make one file are refused, and a link to nothing is written through", async () => {
  const folder = project({ "real/x.ts": { f: pow(3) }, "alias/x.ts": { g: pow(5) } });
  symlinkSync("real", folder.path("alias"));
  await expect(folder.build()).rejects.toThrow(/two outputs would write .*alias.x\.ts, which is .*real.x\.ts too/);
  symlinkSync("safe/deep/s.ts", folder.path("s.ts"));
  expect((await folder.cli("pow", "77", "--embed-secret", "-o", "s.ts")).status).toBe(0);
  expect([
    lstatSync(folder.path("s.ts")).isSymbolicLink(),
    statSync(folder.path("safe/deep/s.ts")).mode & 0o777,
  ]).toEqual([true, 0o600]);
  symlinkSync("loop.ts", folder.path("loop.ts"));
  expect((await folder.cli("pow", "77", "-o", "loop.ts")).status).toBe(2);
});
