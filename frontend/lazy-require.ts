import { createRequire } from 'node:module';
import type * as Ramda from 'ramda';

/** Loads a dependency at the point of use, so that a run which does not need it does not wait for it. */
export const lazyRequire: (name: string) => unknown = createRequire(import.meta.url);

/** One function of ramda. Loading all of them takes ten times as long. */
export const ramda = <Name extends keyof typeof Ramda>(name: Name): (typeof Ramda)[Name] =>
  lazyRequire(`ramda/src/${name}`) as (typeof Ramda)[Name];
