import { defineConfig } from 'vite';

// `vite build --mode NAME` builds src/NAME into dist/NAME, to be served at /NAME/.
export default defineConfig(({ mode: app }) => ({
  root: `src/${app}`,
  base: `/${app}/`,
  logLevel: 'warn',
  build: {
    outDir: `../../dist/${app}`,
    emptyOutDir: true,
    license: { fileName: 'licenses.md' },
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
    // React libraries mark their files with "use client", which means nothing to a plain bundle.
    rolldownOptions: { checks: { moduleLevelDirective: false } },
  },
}));
