// Runs a WASI program under Node.js: node wasi.mjs PROGRAM ARGUMENTS...
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

const args = process.argv.slice(2);
const { CYCLOTOME_EXPECTED_BACKEND = "portable" } = process.env;
const wasi = new WASI({ version: "preview1", args, env: { CYCLOTOME_EXPECTED_BACKEND }, returnOnExit: true });

// Rust's standard library names these functions, which Debian's wasi-libc is too old to have. No thread can start.
const NOT_SUPPORTED = 58;
const [succeed, refuse] = [() => 0, () => NOT_SUPPORTED];
const env = {
    pthread_attr_init: succeed,
    pthread_attr_setstacksize: succeed,
    pthread_attr_destroy: succeed,
    pthread_create: refuse,
    pthread_join: refuse,
    pthread_detach: refuse,
};
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), { wasi_snapshot_preview1: wasi.wasiImport, env });
process.exitCode = wasi.start(instance);
