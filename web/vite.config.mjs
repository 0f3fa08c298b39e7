export default {
  // Relative addresses let the site work under any path.
  base: "./",
  worker: { format: "es" },
  // The page's security policy refuses data: addresses.
  build: { assetsInlineLimit: 0, license: { fileName: "licenses.txt" } },
};
