import type { Result } from './result-schema.ts';

/** For a report that passes them on, as its first member. */
export const loadErrorsOf = ({ loadErrors }: Pick<Result, 'loadErrors'>): Pick<Result, 'loadErrors'> =>
  loadErrors ? { loadErrors } : {};
