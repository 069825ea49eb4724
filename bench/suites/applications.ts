// Whole tasks of real applications, bundled by esbuild with the plugin's patchNoble and without it.
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { gzipSync } from "node:zlib";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { type BuildOptions, build } from "esbuild";
import { Engine, Hex, PersonalMessage, Secp256k1, Signature } from "ox";
import { engine as oxEngine } from "ox/wasm/Secp256k1";
import powsmith, { type PatchNobleOptions } from "../../dist/plugin/index.js";
import { range } from "../../src/math/bits.js";
import { CHECKOUT } from "../commit.js";
import { loadMcl, loadSodium, toMcl } from "../peers.js";
import { type Race, raceAsync, type Section } from "../race.js";

const APPS: string = join(CHECKOUT, ".ci/apps");

// biome-ignore lint/suspicious/noExplicitAny: each task has inputs of its own.
type Input = any;

interface Task {
  readonly name: string;
  readonly secrets?: boolean;
  readonly patch?: PatchNobleOptions;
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

/** The same, for the tasks of more-tasks.mjs. `apps` is what that file exports. */
async function morePeersByTask(apps: Input): Promise<Record<string, Record<string, Task["run"]>>> {
  const [mcl, forEvm, sodium] = [await loadMcl("bls12-381"), await loadMcl("bls12-381"), await loadSodium()];
  const precompiles = new apps.MCLBLS(forEvm);
  precompiles.init();
  const read = <T extends { deserialize(bytes: Uint8Array): void }>(point: T, bytes: Uint8Array): T => {
    point.deserialize(bytes);
    return point;
  };
  const minusG = mcl.neg(read(new mcl.G1(), bls12_381.G1.Point.BASE.toBytes()));
  const withSodium = {
    ...apps.pureJsCrypto,
    generateX25519KeyPair: () => sodium.crypto_box_keypair(),
    generateX25519SharedKey: (secret: Uint8Array, peer: Input) => sodium.crypto_scalarmult(secret, peer.subarray()),
  };
  return {
    "@ethereumjs/evm BLS pairing, 2 pairs": { mcl: (input) => precompiles.pairingCheck(input).at(-1) === 1 },
    "noble BLS verify, from bytes": {
      mcl({ signature, message, key }) {
        const ofKey = mcl.millerLoop(read(new mcl.G1(), key), mcl.hashAndMapToG2(message));
        return mcl.finalExp(mcl.mul(ofKey, mcl.millerLoop(minusG, read(new mcl.G2(), signature)))).isOne();
      },
    },
    "noble pippenger, 256 points of G1": {
      mcl([points, scalars]) {
        // noble does not test a term for the subgroup either.
        mcl.verifyOrderG1(false);
        const terms = points.map(({ X, Y }: Input) => toMcl(new mcl.G1(), 1n, X, Y));
        const weights = scalars.map((k: bigint) => toMcl(new mcl.Fr(), k));
        mcl.verifyOrderG1(true);
        const [, x, y] = mcl.mulVec(terms, weights).getStr(10).split(" ").map(BigInt);
        return { x, y };
      },
    },
    "libp2p Noise handshake": { libsodium: (keys) => apps.handshake(withSodium, keys) },
  };
}

const CHOICES: readonly PatchNobleOptions[] = [
  { curves: ["secp256k1"] },
  { curves: ["secp256k1"], secrets: true },
  { curves: ["secp256k1"], sums: true },
  { curves: ["ed25519"] },
  { curves: ["ed25519"], secrets: true },
  { curves: ["stark"] },
  { curves: ["x25519"], secrets: true },
  { curves: ["bn254"] },
  { curves: ["bls12-381"] },
];

async function gzippedGrowths(): Promise<string> {
  const files = ["secp256k1", "ed25519", "bn254", "bls12-381"];
  const stdin = {
    contents: files.map((file) => `export * from "noble-latest/${file}.js";`).join(""),
    resolveDir: APPS,
  };
  const sizeWith = async (patchNoble?: PatchNobleOptions): Promise<number> => {
    const { outputFiles = [] } = await bundled({ stdin, minify: true, format: "esm", write: false }, patchNoble);
    return gzipSync(outputFiles[0].contents).length / 1024;
  };
  const plain = await sizeWith();
  const sizes: string[] = [];
  for (const choice of CHOICES) {
    const name = Object.keys(choice).map((key) => `\`${key === "curves" ? choice.curves : key}\``);
    sizes.push(`${name.join(" with ")} ${((await sizeWith(choice)) - plain).toFixed(1)}`);
  }
  return `The KB that each choice adds to a minified and gzipped bundle of noble: ${sizes.join(", ")}.`;
}

async function raceOf(name: string, task: Task, plain: Task, peers: object, inputCount: number): Promise<Race> {
  const others = Object.entries(peers).map(([peer, run]) => [peer, { ...task, run } as Task] as const);
  const contenders: Record<string, (call: number) => unknown> = {};
  for (const [peer, { inputOf, run }] of [["ours", task], ["unpatched", plain], ...others] as const) {
    const inputs = await Promise.all(range(1, inputCount).map(inputOf));
    contenders[peer] = (call) => run(inputs[call % inputs.length]);
    if (!isDeepStrictEqual(await contenders[peer](0), await contenders.ours(0)))
      throw new Error(`${name}: ${peer} disagrees`);
  }
  const { ours, ...rest } = contenders;
  return raceAsync(name, ours, rest);
}

/** Each task has a bundle with the options that it needs, and no more. */
async function moreApplications(): Promise<Section> {
  const source = 'export * from "./more-tasks.mjs";';
  const plain = await exportsOf(source);
  const peers = await morePeersByTask(plain);
  const races: Race[] = [];
  for (const [index, task] of (plain.TASKS as Task[]).entries()) {
    const { TASKS } = await exportsOf(source, task.patch);
    const name = `${task.name}${task.patch?.secrets ? ", with secrets" : ""}`;
    races.push(await raceOf(name, TASKS[index], task, peers[task.name] ?? {}, 16));
  }
  return { title: "Pairings, sums, X25519 and other curves with patchNoble", races, note: await gzippedGrowths() };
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
      const name = `${task.name}${secrets ? ", with secrets" : ""}`;
      races.push(await raceOf(name, task, plain[index], peers[task.name] ?? {}, 64));
    }
  }
  return [{ title: "Applications with patchNoble", races }, await moreApplications()];
}
