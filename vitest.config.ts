import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { watToModule } from './scripts/build/wat.js';

/** Starts the slow files first, so that none is left to run alone at the end. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (moduleId.endsWith('.slow.test.ts') ? 0 : 1);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  plugins: [{ name: 'wat', load: (id: string) => (id.endsWith('.wat') ? watToModule(id) : undefined) }],
  resolve: {
    alias: [
      { find: '@npaths/core/internal', replacement: join(import.meta.dirname, 'packages/core/src/internal.ts') },
      { find: /^#support\/(.*)$/, replacement: join(import.meta.dirname, 'test/support/$1.ts') },
    ],
  },
  test: {
    // A guard against hangs only: some tests start hundreds of processes.
    testTimeout: 600_000,
    hookTimeout: 60_000,
    chaiConfig: { truncateThreshold: 400 },
    maxWorkers: '100%',
    sequence: { sequencer: SlowFirst },
  },
});
