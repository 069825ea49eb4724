// Whole tasks of real applications, bundled by esbuild with the plugin's patchNoble and without it.
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { gzipSync } from "node:zlib";
import { type BuildOptions, build } from "esbuild";
import { Engine, Hex, PersonalMessage, Secp256k1, Signature } from "ox";
import { engine as oxEngine } from "ox/wasm/Secp256k1";
import powsmith, { type PatchNobleOptions } from "../../dist/plugin/index.js";
import { range } from "../../src/math/bits.js";
import { CHECKOUT } from "../commit.js";
import { type Race, raceAsync, type Section } from "../race.js";

const APPS: string = join(CHECKOUT, ".ci/apps");

// biome-ignore lint/suspicious/noExplicitAny: each task has inputs of its own.
type Input = any;

interface Task {
  readonly name: string;
  readonly secrets?: boolean;
  inputOf(seed: number): Input;
  run(input: Input): unknown;
}

function bundled(options: BuildOptions, patchNoble: PatchNobleOptions | undefined): ReturnType<typeof build> {
  const plugins = patchNoble ? [powsmith.esbuild({ patchNoble })] : [];
  return build({ absWorkingDir: APPS, bundle: true, logLevel: "error", plugins, ...options });
}

/** What the file exports, from a bundle of its own. */
async function exportsOf(contents: string, patchNoble?: PatchNobleOptions): Promise<Input> {
  const folder = mkdtempSync(join(tmpdir(), "powsmith-"));
  const outfile = join(folder, "bundle.cjs");
  await bundled({ stdin: { contents, resolveDir: APPS }, platform: "node", outfile }, patchNoble);
  const loaded = createRequire(import.meta.url)(outfile);
  rmSync(folder, { recursive: true });
  return loaded;
}

/** The WebAssembly libraries that an application could move to for the same task. */
async function peersByTask(): Promise<Record<string, Record<string, Task["run"]>>> {
  const nostr = await (await exportsOf('export * from "nostr-wasm";')).initNostrWasm();
  Engine.set({ Secp256k1: await oxEngine() });
  const ox = ({ address, message, signature }: Input): boolean =>
    Secp256k1.verify({
      address,
      payload: PersonalMessage.getSignPayload(Hex.fromString(message)),
      signature: Signature.fromHex(signature),
    });
  return {
    "viem verifyMessage": { ox },
    "ethers verifyMessage": { ox },
    "nostr-tools verifyEvent": { "nostr-wasm": (event) => nostr.verifyEvent(event) === undefined },
  };
}

async function gzippedGrowth(): Promise<string> {
  const stdin = { contents: 'export { verifyMessage } from "viem";', resolveDir: APPS };
  const sizes: number[] = [];
  for (const patchNoble of [undefined, { curves: ["secp256k1"] }]) {
    const { outputFiles = [] } = await bundled({ stdin, minify: true, format: "esm", write: false }, patchNoble);
    sizes.push(gzipSync(outputFiles[0].contents).length);
  }
  return ((sizes[1] - sizes[0]) / 1024).toFixed(1);
}

export async function applications(): Promise<Section[]> {
  const tasksOf = async (options?: PatchNobleOptions): Promise<Task[]> =>
    (await exportsOf('export * from "./tasks.mjs";', options)).TASKS;
  const plain = await tasksOf();
  const peers = await peersByTask();
  const races: Race[] = [];
  for (const secrets of [false, true]) {
    for (const [index, task] of (await tasksOf({ curves: ["secp256k1", "ed25519"], secrets })).entries()) {
      if (task.secrets && !secrets) continue;
      const others = Object.entries(peers[task.name] ?? {}).map(([name, run]) => [name, { ...task, run }] as const);
      const contenders: Record<string, (call: number) => unknown> = {};
      for (const [name, { inputOf, run }] of [["ours", task], ["unpatched", plain[index]], ...others] as const) {
        const inputs = await Promise.all(range(1, 64).map(inputOf));
        contenders[name] = (call) => run(inputs[call % inputs.length]);
        if (!isDeepStrictEqual(await contenders[name](0), await contenders.ours(0)))
          throw new Error(`${task.name}: ${name} disagrees`);
      }
      const { ours, ...rest } = contenders;
      races.push(await raceAsync(`${task.name}${secrets ? ", with secrets" : ""}`, ours, rest));
    }
  }
  const note = `secp256k1, for public work only, adds ${await gzippedGrowth()} KB to a minified and gzipped bundle of viem's \`verifyMessage\`.`;
  return [{ title: "Applications with patchNoble", races, note }];
}
