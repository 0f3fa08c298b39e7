import * as check from "./check.js";
import { limits } from "./runtime.js";

/** A model file. */
export interface ModelJson {
  format: "qnet";
  version: number;
  lower: number[];
  upper: number[];
  w1: number[][];
  b1: number[];
  w2: number[][];
  b2: number[];
  /** Names and statistics, where the model has them. */
  [key: string]: unknown;
}

/** @internal The bytes of a file given as text or bytes, unless they are more than `limit`. */
export function bytesOf(name: string, file: unknown, limit: number): Uint8Array | undefined {
  let bytes: Uint8Array;
  if (typeof file === "string") {
    check.atMost(`bytes in ${name}`, file.length, limit);
    bytes = new TextEncoder().encode(file);
  } else if (ArrayBuffer.isView(file)) {
    bytes = new Uint8Array(file.buffer, file.byteOffset, file.byteLength);
  } else if (file instanceof ArrayBuffer) {
    bytes = new Uint8Array(file);
  } else {
    return undefined;
  }
  check.atMost(`bytes in ${name}`, bytes.length, limit);
  return bytes;
}

/** @internal The bytes of a model file, however it is given. */
export function fileBytes(json: unknown): Uint8Array {
  const read = (file: unknown) => bytesOf("a model file", file, limits().fileBytes);
  const bytes = read(json) ?? (typeof json === "object" && json && read(JSON.stringify(json)));
  if (!bytes) throw check.wrongType("a model file", "a string, bytes or an object", json);
  return bytes;
}
