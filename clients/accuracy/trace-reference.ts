import { dirname, resolve } from 'node:path';
import type { Range } from '../../frontend/source-file.ts';
import type { LocatedTrace } from '../../frontend/tracing/trace-file.ts';
import { isTracedFile, type FunctionReference, type TracedLoad } from '../../frontend/tracing/trace.ts';
import type { Reference, Span } from './reference.ts';

export function referenceOfTrace({ path: source, root, entry, scripts }: LocatedTrace): Reference {
  const paths = scripts.map((script) => (isTracedFile(script) ? resolve(root, script.file) : undefined));
  const calleeSpans = (callees: readonly FunctionReference[]): Span[] =>
    callees.flatMap(([script, fn]) => {
      const [path, { start, end }] = [paths[script], scripts[script].functions[fn]];
      return path === undefined ? [] : [{ path, start, end }];
    });
  /** A specifier may leave out the ending, or name a folder. */
  const loadedBy = ({ specifiers, files }: TracedLoad, importer: string): Span[] => {
    const prefixes = [
      ...specifiers.map((name) => resolve(dirname(importer), name)),
      ...files.map((name) => resolve(root, name)),
    ];
    const isLoaded = (path: string): boolean =>
      prefixes.some((prefix) => path.startsWith(prefix)) ||
      specifiers.some((name) => path.includes(`node_modules/${name}/`));
    return paths.flatMap((path) => (path !== undefined && isLoaded(path) ? [{ path, start: 0, end: 0 }] : []));
  };

  const reference: Reference = {
    source,
    sites: [],
    edges: [],
    functions: [],
    causes: [],
    isForeignFormat: false,
    isWider: entry === null,
  };
  scripts.forEach(({ calls, functions, generations, loads }, position) => {
    const path = paths[position];
    if (path === undefined) return;
    const spanOf = ({ start, end }: Range): Span => ({ path, start, end });
    for (const fn of functions) if (!fn.topLevel) reference.functions.push(spanOf(fn));
    for (const call of calls) {
      reference.sites.push(spanOf(call));
      for (const callee of calleeSpans(call.callees)) reference.edges.push({ site: spanOf(call), callee });
    }
    for (const made of generations) {
      const callees = made.scripts
        .flatMap((script) => scripts[script].calls)
        .flatMap((call) => calleeSpans(call.callees));
      for (const callee of callees) reference.causes.push({ site: spanOf(made), callee });
    }
    for (const load of loads)
      for (const callee of loadedBy(load, path)) reference.causes.push({ site: spanOf(load), callee });
  });
  return reference;
}
