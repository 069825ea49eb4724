// Watches a kernel from the inside: every call, every address that it reads or writes, and every branch.
import { createHash } from "node:crypto";
import { compileFunction } from "node:vm";
import { transformSync } from "esbuild";
import loadWabt from "wabt";

const wabt = await loadWabt();

const WATCHERS = `
  (global $trace (export "trace") (mut i64) (i64.const 0))
  (func $see (param i32) (result i32)
    (global.set $trace (i64.add (i64.extend_i32_u (local.get 0))
      (i64.rotl (i64.mul (global.get $trace) (i64.const 0x9e3779b97f4a7c15)) (i64.const 29))))
    (local.get 0))
  ${["i32", "i64", "v128"].map((type) => `(func $see_${type} (param i32 ${type}) (result i32 ${type}) (call $see (local.get 0)) (local.get 1))`).join(" ")}`;

function watched(bytes) {
  const lines = wabt.readWasm(bytes, {}).toText({ foldExprs: false }).trimEnd().slice(0, -1).split("\n");
  const text = lines.map((line, place) => {
    const [, type] = /^\s*(\w+)\.(store|load\d+_lane)/.exec(line) ?? [];
    if (type) return `call $see_${type} ${line}`;
    if (/^\s*(\w+\.load|br_if|br_table|if\b|memory\.grow)/.test(line)) return `call $see ${line}`;
    // The one that clears memory takes constants alone.
    if (/^\s*memory\.fill/.test(line) && lines.slice(place - 3, place).every((own) => /i32\.const/.test(own)))
      return line;
    if (/^\s*(call_indirect|memory\.(?!size))/.test(line)) throw new Error(`this is not watched: ${line}`);
    return /^\s*call /.test(line) ? `i32.const ${place} call $see drop ${line}` : line;
  });
  return wabt.parseWat("watched", `${text.join("\n")}${WATCHERS})`).toBinary({}).buffer;
}

/**
 * Runs a module on watched kernels. `observe(action)` gives the trace of the action, each kernel's memory and each of
 * the module's buffers after it, and each value that became a bigint.
 */
export function watch(code) {
  const [kernels, buffers, calls, conversions, module] = [[], [], [], [], { exports: {} }];
  // Any array that a first call makes may be kept for the later ones.
  let isFirst = false;
  const noted = (Class) =>
    new Proxy(Class, {
      construct(_, inputs) {
        const array = new Class(...inputs);
        if (isFirst) buffers.push(array.buffer);
        return array;
      },
    });
  // A table may lie outside the kernel, so reads of it belong to the trace too. Views of a kernel's memory are left alone.
  const shelfOrView = (_, [source]) => {
    const words = new BigInt64Array(source);
    if (typeof source !== "number") return words;
    const get = (_, key) => (typeof words[key] === "function" ? logging(words, key) : calls.push(key) && words[key]);
    return new Proxy({}, { get });
  };
  const logging =
    (words, key) =>
    (...inputs) =>
      calls.push(`${key} ${inputs.filter(Number.isInteger)}`) && words[key](...inputs);
  const scope = {
    module,
    WebAssembly: {
      Module: class extends WebAssembly.Module {
        constructor(bytes) {
          super(watched(bytes));
        }
      },
      Instance: class {
        constructor(compiled) {
          const { exports } = new WebAssembly.Instance(compiled);
          const logged = ([name, own]) => [
            name,
            typeof own === "function" ? (...inputs) => calls.push(name) && own(...inputs) : own,
          ];
          kernels.push(exports);
          this.exports = Object.fromEntries(Object.entries(exports).map(logged));
        }
      },
    },
    Uint8Array: noted(Uint8Array),
    Int32Array: noted(Int32Array),
    BigInt64Array: new Proxy(BigInt64Array, { construct: shelfOrView }),
    BigInt: new Proxy(BigInt, { apply: (_, __, [value]) => conversions.push(value) && BigInt(value) }),
    DataView: class extends DataView {
      getBigUint64(...inputs) {
        conversions.push(super.getBigUint64(...inputs));
        return conversions.at(-1);
      }
    },
  };
  const { code: commonJs } = transformSync(code, { loader: "ts", format: "cjs" });
  compileFunction(commonJs, Object.keys(scope))(...Object.values(scope));

  function observe(action, first = false) {
    isFirst = first;
    for (const { trace } of kernels) trace.value = 0n;
    [calls.length, conversions.length] = [0, 0];
    let isRefused = false;
    try {
      action();
    } catch (error) {
      if (!(error instanceof RangeError || /invalid|range|non-zero/.test(error.message))) throw error;
      isRefused = true;
    }
    const hash = createHash("sha1");
    for (const buffer of [...buffers, ...kernels.map(({ memory }) => memory.buffer)])
      hash.update(new Uint8Array(buffer));
    return {
      isRefused,
      trace: [...kernels.map(({ trace }) => trace.value), ...calls].join(" "),
      memory: hash.digest("hex"),
      conversions: conversions.join(),
    };
  }
  return { exports: module.exports, observe, kernels };
}
