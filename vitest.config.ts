import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { watToModule } from './scripts/build/wat.js';

export default defineConfig({
  plugins: [{ name: 'wat', load: (id: string) => (id.endsWith('.wat') ? watToModule(id) : undefined) }],
  resolve: {
    alias: [
      {
        find: /^@npaths\/core\/internal\/(.*)$/,
        replacement: join(import.meta.dirname, 'packages/core/src/$1/index.ts'),
      },
      { find: /^#support\/(.*)$/, replacement: join(import.meta.dirname, 'test/support/$1.ts') },
    ],
  },
  // A guard against hangs only: some tests start hundreds of processes.
  test: { testTimeout: 600_000, hookTimeout: 60_000, maxWorkers: '100%' },
});
