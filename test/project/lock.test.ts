import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, utimesSync } from "node:fs";
import { rollup } from "rollup";
import { describe, expect, test, vi } from "vitest";
import { watchProject } from "../../src/index.js";
import powsmith from "../../src/plugin/index.js";
import { exclusively } from "../../src/project/exclusive.js";
import { contentOf, textOf } from "../../src/project/lock-format.js";
import { readLock } from "../../src/project/lock-read.js";
import { scratch } from "../support/cli";

const CONFIG = "powsmith.config.json";
const LOCK = "powsmith.lock.json";

/** A chain that adds one at a time, which no search would choose. */
const slow = (exponent, keys = {}) => ({
  exponent: `0x${exponent.toString(16)}`,
  signed: false,
  options: {},
  steps: Array.from({ length: exponent - 1 }, (_, i) => `${i}+0`).join(" "),
  ...keys,
});
const lockOf = (chains, unmarked) => textOf(contentOf({ version: 2, unmarked, chains }));
const of = (...configs) => ({ configs });
const configOf = (name, ...exponents) =>
  JSON.stringify({
    outputs: {
      [name]: Object.fromEntries(exponents.map((e) => [`f${e}`, { job: "pow", exponent: e, template: "c" }])),
    },
  });

/** Merges two branches that each write some files, and must conflict. */
function merged(base, ours, theirs) {
  const folder = scratch(base);
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1" };
  const settings = ["-c", "user.name=a", "-c", "user.email=a@example.com"];
  const git = (...words) => spawnSync("git", [...settings, ...words], { cwd: folder.root, env }).status;
  const commit = (files) => {
    for (const [name, text] of Object.entries(files)) folder.write(name, text);
    expect([git("add", "."), git("commit", "--allow-empty", "-m", "change")]).toEqual([0, 0]);
  };
  git("init", "-b", "ours");
  commit({});
  git("checkout", "-b", "theirs");
  commit(theirs);
  git("checkout", "ours");
  commit(ours);
  expect(git("merge", "theirs")).toBe(1);
  return { ...folder, git };
}
const mergedLocks = (locks) => merged(...locks.map((text) => ({ [LOCK]: text })));

test.each([
  [1, { partner: "0x3" }],
  [2, { partners: ["0x3", "0x5"] }],
  [2, of("a.json")],
  [2, { options: { registers: 4 } }],
])("the format's version is %i for %j", (version, keys) => {
  expect(JSON.parse(lockOf([slow(3), slow(5, keys)])).version).toBe(version);
});

describe("a merge conflict", () => {
  const short = { steps: "0<<3 3+0" };
  const [a, b, c] = [of("a"), of("b"), of("c")];
  const around = [slow(3), slow(7), slow(8), slow(9)];
  // The base, the two sides, and what they come to.
  const CASES = {
    "in a new file's only entry": [[], [slow(5)], [slow(6)], [slow(5), slow(6)]],
    "in several hunks": [
      around,
      [...around, slow(4), slow(10)],
      [...around, slow(5), slow(11)],
      [...around, slow(4), slow(5), slow(10), slow(11)],
    ],
    "of version 1 with 2": [[slow(3)], [slow(3), slow(5)], [slow(3, a), slow(6, b)], [slow(3, a), slow(5), slow(6, b)]],
    "in configs": [[slow(3, a)], [slow(3, of("a", "b"))], [slow(3, of("a", "c"))], [slow(3, of("a", "b", "c"))]],
    "between two chains for one request": [[], [slow(9)], [slow(9, short)], [slow(9, short)]],
    "between two configs' chains for one request": [
      [],
      [slow(9, of("a", "c"))],
      [slow(9, { ...short, ...c })],
      [slow(9, a), slow(9, { ...short, ...c })],
    ],
  };

  test.each(Object.entries(CASES))("%s is read from its markers, in each style", (_, chains) => {
    const locks = chains.map((own) => lockOf(own));
    const folder = mergedLocks(locks.slice(0, 3));
    for (const style of ["merge", "diff3", "zdiff3"]) {
      expect(folder.git("checkout", `--conflict=${style}`, LOCK)).toBe(0);
      const reading = readLock(folder.read(LOCK), LOCK, {});
      expect([textOf(reading), reading.repair]).toEqual([locks[3], expect.not.stringMatching(/damaged|could not/)]);
    }
  });

  test("is read from git's index, where git has given one side's entry the other's options", () => {
    const fast = { options: { effort: "fast" } };
    const folder = mergedLocks([[slow(4)], [slow(5)], [slow(6, fast)]].map((own) => lockOf(own)));
    const read = (text) => textOf(readLock(text, folder.path(LOCK), {}));
    expect(read(folder.read(LOCK))).toBe(lockOf([slow(5), slow(6, fast)]));
    // An edited file speaks for itself.
    expect(read(folder.read(LOCK).replace('"0x5"', '"0x7"'))).toBe(lockOf([slow(6, fast)]));
  });

  test("in unmarked keeps both sides' outputs", () => {
    const text = mergedLocks([["a"], ["a", "b"], ["a", "c"]].map((unmarked) => lockOf([], unmarked))).read(LOCK);
    expect(readLock(text, LOCK, {}).unmarked).toEqual(["a", "b", "c"]);
  });

  test("inside one that was committed keeps all three sides", () => {
    const inner = mergedLocks([[], [slow(5)], [slow(6)]].map((own) => lockOf(own))).read(LOCK);
    const text = mergedLocks([lockOf([]), inner, lockOf([slow(7)])]).read(LOCK);
    expect(textOf(readLock(text, LOCK, {}))).toBe(lockOf([slow(5), slow(6), slow(7)]));
  });

  test("with a damaged side names what is lost, and with a newer side is refused", () => {
    const withSide = (change) =>
      mergedLocks([lockOf([]), lockOf([slow(5)]), change(lockOf([slow(6), slow(7)]))]).read(LOCK);
    const reading = readLock(
      withSide((text) => text.replace('4+0"', '4+1"')),
      LOCK,
      {},
    );
    expect(textOf(reading)).toBe(lockOf([slow(5), slow(7)]));
    expect(reading.repair).toMatch(/could not keep the chain for 0x6;/);
    const newer = withSide((text) => text.replace('"version": 1', '"version": 3'));
    expect(() => readLock(newer, LOCK, { update: true })).toThrow(/from a newer powsmith/);
  });

  test("fails a check, and generate mends it and the outputs, with CRLF too", async () => {
    const branch = async (...exponents) => {
      const folder = scratch({
        [CONFIG]: configOf("a.h", ...exponents),
        [LOCK]: lockOf(exponents.map((e) => slow(e))),
      });
      await folder.cli("generate");
      return Object.fromEntries(["a.h", LOCK].map((name) => [name, folder.read(name).replaceAll("\n", "\r\n")]));
    };
    const folder = merged(await branch(3), await branch(3, 9), await branch(3, 10));
    folder.write(CONFIG, configOf("a.h", 3, 9, 10));
    expect(folder.read("a.h")).toContain("<<<<<<<");
    const check = await folder.cli("generate", "--check");
    expect([check.status, check.stderr]).toEqual([2, expect.stringMatching(/lock\.json has a merge conflict/)]);
    const { status, stderr } = await folder.cli("generate");
    expect([status, stderr.match(/had a merge conflict/g)?.length]).toEqual([0, 1]);
    expect(folder.read(LOCK)).toBe(lockOf([slow(3), slow(9), slow(10)]));
    expect((await folder.cli("generate", "--check")).status).toBe(0);
  });

  test("between an output and someone's own file is left to them", async () => {
    const folder = merged({}, { "a.h": "// Generated by powsmith. Do not edit.\n" }, { "a.h": "// mine\n" });
    folder.write(CONFIG, configOf("a.h", 3));
    expect((await folder.cli("generate")).stderr).toMatch(/powsmith did not write it/);
  });

  const conflicted = () => mergedLocks([[], [slow(9)], [slow(10)]].map((own) => lockOf(own)));

  test("is mended by the plugin", async () => {
    const [folder, onWarning] = [conflicted(), vi.fn()];
    folder.write(CONFIG, JSON.stringify({ outputs: { "a.ts": { f: { job: "pow", exponent: 9 } } } }));
    await rollup({
      input: folder.path("a.ts"),
      plugins: [powsmith.rollup({ config: folder.path(CONFIG), onWarning })],
    });
    expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/had a merge conflict/)]]);
    expect(folder.read(LOCK)).toBe(lockOf([slow(9), slow(10)]));
  });

  test("is mended by a watch that is running", async () => {
    const folder = scratch({ [CONFIG]: configOf("a.h", 9) });
    const [controller, onResult] = [new AbortController(), vi.fn()];
    const watching = watchProject({ config: folder.path(CONFIG), signal: controller.signal, onResult, onWarning() {} });
    try {
      await vi.waitUntil(() => onResult.mock.calls.length === 1, 20_000);
      folder.write(LOCK, conflicted().read(LOCK));
      await vi.waitUntil(() => onResult.mock.calls.length === 2, 20_000);
    } finally {
      controller.abort();
      await watching;
    }
    expect(folder.read(LOCK)).toBe(lockOf([slow(9)]));
  });
});

test.each([
  ["a wrong step", (text) => text.replace('4+0"', '4+1"'), [5, 7], /0x6;/],
  ["an unknown key", (text) => text.replace('"0x6",', '"0x6", "x": 1,'), [5, 7], /0x6;/],
  ["a lost quote", (text) => text.replace('4+0"', "4+0"), [5, 7], /0x6;/],
  ["a lost brace", (text) => text.replace('4+0"\n    }', '4+0"'), [5, 7], /0x6;/],
  ["a lost end", (text) => text.slice(0, -20), [5, 6], /0x7;/],
  ["half a conflict", (text) => `<<<<<<< HEAD\n${text}`, [5, 6, 7], /not valid JSON/],
  ["nothing left", () => "", [], /searches for it anew/],
])("--update keeps what verifies of another config's chains, after %s", async (_, damage, kept, warning) => {
  const others = (exponents) => exponents.map((exponent) => slow(exponent, of("b.json")));
  const folder = scratch({
    [CONFIG]: configOf("a.h", 2),
    "b.json": configOf("b.h", 5, 6, 7),
    [LOCK]: damage(lockOf(others([5, 6, 7]))),
  });
  expect((await folder.cli("generate")).stderr).toMatch(/is damaged/);
  expect((await folder.cli("generate", "--update")).stderr).toMatch(warning);
  expect(JSON.parse(folder.read(LOCK)).chains.slice(1)).toEqual(others(kept));
});

test("a stale turn is left to the run that is taking it over, unless that one was killed too", async () => {
  const folder = scratch();
  const abandon = (name) => utimesSync(folder.path(name), 1, 1);
  for (const name of ["x.lock", "x.lock.lock"]) mkdirSync(folder.path(name));
  abandon("x.lock");
  const action = vi.fn(() => existsSync(folder.path("x.lock")));
  const turn = exclusively(folder.path("x"), action);
  await new Promise((resolve) => setTimeout(resolve, 150));
  expect(action).not.toHaveBeenCalled();
  abandon("x.lock.lock");
  expect([await turn, readdirSync(folder.root)]).toEqual([true, []]);
});
