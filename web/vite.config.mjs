import { readFile } from "node:fs/promises";

const LICENCES = "licenses.txt";
const FONT_LICENCE = new URL("../node_modules/@fontsource-variable/inter/LICENSE", import.meta.url);

/** Vite lists the licences of scripts only. */
const fontLicence = {
  name: "font-licence",
  generateBundle: {
    order: "post",
    async handler(_, files) {
      files[LICENCES].source += `\n## Inter (OFL-1.1)\n\n${await readFile(FONT_LICENCE)}`;
    },
  },
};

export default {
  // Relative addresses let the site work under any path.
  base: "./",
  worker: { format: "es" },
  plugins: [fontLicence],
  // The page's security policy refuses data: addresses.
  build: { assetsInlineLimit: 0, license: { fileName: LICENCES } },
};
