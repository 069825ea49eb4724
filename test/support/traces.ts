// Watches a kernel from the inside: every call, every address that it reads or writes, and every branch.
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
    if (/^\s*(\w+\.load|br_if|br_table|if\b)/.test(line)) return `call $see ${line}`;
    // The one that clears memory takes constants alone.
    if (/^\s*memory\.fill/.test(line) && lines.slice(place - 3, place).every((own) => /i32\.const/.test(own)))
      return line;
    if (/^\s*(call_indirect|memory\.)/.test(line)) throw new Error(`this is not watched: ${line}`);
    return /^\s*call /.test(line) ? `i32.const ${place} call $see drop ${line}` : line;
  });
  return wabt.parseWat("watched", `${text.join("\n")}${WATCHERS})`).toBinary({}).buffer;
}

/** An engine for `run`, and a way to sum up what its kernels do during an action. */
export function watchingEngine() {
  const [instances, calls] = [[], []];
  class Module extends WebAssembly.Module {
    constructor(bytes) {
      super(watched(bytes));
    }
  }
  class Instance {
    constructor(module) {
      const { exports } = new WebAssembly.Instance(module);
      const logged =
        (name, call) =>
        (...args) =>
          calls.push(name) && call(...args);
      instances.push(exports);
      this.exports = Object.fromEntries(
        Object.entries(exports).map(([name, own]) => [name, typeof own === "function" ? logged(name, own) : own]),
      );
    }
  }
  function traceOf(action) {
    for (const { trace } of instances) trace.value = 0n;
    calls.length = 0;
    action();
    return [...instances.map(({ trace }) => trace.value), ...calls].join(" ");
  }
  return { engine: { Module, Instance }, traceOf };
}
