// Looks at sources without parsing them. What it finds only adds entries and names, so too much does no harm.
import { dirname, join } from 'node:path';
import { isDependency, isFile } from '../inputs/file-system.ts';
import { unlessBroken, type Resolver } from '../inputs/resolver.ts';
import { readSourceText } from '../syntax/decode.ts';
import { isCode } from './package-folder.ts';

export const textOf = (path: string): string => unlessBroken(() => readSourceText(path)) ?? '';

/** Each match in these files, or its first group, once. */
export function namesIn(paths: readonly string[], pattern: RegExp): string[] {
  const matches = paths.flatMap((path) => [...textOf(path).matchAll(pattern)]);
  return [...new Set(matches.map(([whole, group]) => group ?? whole))].sort();
}

const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["']([^"'\n]+)["']/g;

/** These files, and the project's own that they import, however indirectly. */
export function withImports(paths: readonly string[], resolver: Resolver): string[] {
  const reached = new Set(paths);
  for (const path of reached) {
    for (const specifier of namesIn([path], SPECIFIER)) {
      const found = resolver.resolve(specifier, path, 'import');
      if (found.kind === 'file' && isCode(found.path) && !isDependency(found.path)) reached.add(found.path);
    }
  }
  return [...reached];
}

/** The string that a module starts with, such as `use client`. */
export const directiveOf = (path: string): string | undefined =>
  /^(?:\s|\/\/[^\n]*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*["']([\w ]+)["']/.exec(textOf(path).slice(0, 10_000))?.[1];

export function exportsName(path: string, name: string): boolean {
  const declared = String.raw`export\s+(?:const|let|var|(?:async\s+)?function)\s+${name}\b`;
  const listed = String.raw`(?:export|exports\s*=)\s*\{[^{}]{0,500}?(?<![\w$.])${name}\s*[,:(}]`;
  return new RegExp(String.raw`${declared}|${listed}|\bexports\.${name}\s*=`).test(textOf(path));
}

/** The words of components, other than those in their scripts. */
export const wordsInTemplates = (paths: readonly string[]): Set<string> =>
  new Set(
    paths.flatMap((path) =>
      textOf(path)
        .split(/<script\b/)
        .flatMap((part, index) => part.slice(index > 0 ? part.indexOf('</script') : 0).match(/[\w$]+/g) ?? []),
    ),
  );

export const declaredExports = (path: string): string[] =>
  namesIn([path], /\bexport\s+(?:const|let|var|(?:async\s+)?function)\s+([\w$]+)/g);

export const hasCode = (page: string): boolean => /<script\b|\son\w+\s*=|javascript:/i.test(textOf(page));

/** Where the local scripts of a page are, or would be. A site's root is the page's folder, or else `root`. */
export function scriptsOfPage(page: string, root: string): string[] {
  const urls = namesIn([page], /<script\b[^<>]*?\ssrc\s*=\s*["']?([^"'\s>?#]+)/gi);
  return urls
    .filter((url) => !/^(\/\/|[a-z]+:)/i.test(url))
    .map((url) => [join(dirname(page), url), join(root, url)].find(isFile) ?? join(dirname(page), url));
}
