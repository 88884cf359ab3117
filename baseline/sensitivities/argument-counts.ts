import { Context, type Sensitivity } from './sensitivity.ts';

/** Distinguishes calls by how many arguments they pass, which is how a variadic function picks what to do. */
export const argumentCounts: Sensitivity = {
  enter: (_, { args }) => new Context([args.isExact ? String(args.required) : '*']),
  allocate: (context) => context,
};
