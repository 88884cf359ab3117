import { createRequire } from 'node:module';

/** Loads a dependency at the point of use, so that a run which does not need it does not wait for it. */
export const lazyRequire: (name: string) => unknown = createRequire(import.meta.url);
