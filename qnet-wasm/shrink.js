// Makes the .wasm file that is its argument smaller, in place.

import { readFileSync, writeFileSync } from "node:fs";
import binaryen from "binaryen";

/**
 * Rust's ways to panic. Each ends in a trap after formatting a message that nobody sees, so a trap
 * at once behaves the same, and lets the optimiser drop the arguments at every check.
 */
const PANICS = new RegExp(
  "^(core::(panicking::|slice::index::slice_\\w+_fail|(option|result)::\\w+_failed|cell::panic_)" +
    "|alloc::(alloc::handle_alloc_error|raw_vec::(handle_error|capacity_overflow)))",
);

const path = process.argv[2];
const module = binaryen.readBinary(readFileSync(path));
for (let index = 0; index < module.getNumFunctions(); index++) {
  const fn = module.getFunctionByIndex(index);
  const name = binaryen.Function.getName(fn).replaceAll(/\\5b\w+\\5d|\[\w+\]/g, "");
  if (PANICS.test(name)) binaryen.Function.setBody(fn, module.unreachable());
}
binaryen.setOptimizeLevel(2);
binaryen.setShrinkLevel(2);
// Inlining and reordering make a module smaller, but larger once it is compressed.
binaryen.setOneCallerInlineMaxSize(20);
binaryen.addPassToSkip("reorder-functions");
module.optimize();
if (!module.validate()) throw new Error(`${path} is invalid after optimisation`);
writeFileSync(path, module.emitBinary());
