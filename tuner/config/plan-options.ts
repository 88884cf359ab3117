import type { PlanOptions } from '../../frontend/projects/plan.ts';
import type { PortableConfig } from './schema.ts';

/** What a config says about the choice of entries. A stored one may lack the later keys. */
export const planOptionsOf = ({ host, tests, entries = [] }: PortableConfig): PlanOptions => ({
  host: host ?? undefined,
  tests,
  projectEntries: entries.map((entry) => (typeof entry === 'string' ? { path: entry } : entry)),
});
