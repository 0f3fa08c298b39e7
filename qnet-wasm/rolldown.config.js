// Bundles the TypeScript and the bindings, so that a page with no bundler loads two small scripts.

import { fileURLToPath } from "node:url";

export default {
  cwd: fileURLToPath(new URL(".", import.meta.url)),
  // The second is no export of the package. The shaders' tests reach the device through it.
  input: { index: "ts/index.ts", "gpu-adapter": "ts/gpu/adapter.ts" },
  preserveEntrySignatures: "strict",
  plugins: [
    {
      name: "for-the-user's-bundler",
      generateBundle(_, bundle) {
        for (const chunk of Object.values(bundle)) {
          chunk.code = chunk.code
            // Every script ends up beside the folder of modules.
            .replaceAll(/new URL\(.\.\.?(\/wasm\/\w+\.wasm).,/g, 'new URL(".$1",')
            // The one dynamic import is of Node's file system.
            .replace("await import(", "$&/* webpackIgnore: true */ /* @vite-ignore */ ");
        }
      },
    },
  ],
  output: {
    dir: "dist",
    chunkFileNames: "shared-[hash].js",
    comments: false,
    minify: {
      mangle: { keepNames: true },
      compress: { keepNames: { class: true, function: true } },
    },
  },
};
