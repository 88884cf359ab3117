import { dirname, join } from 'node:path';
import type { TSESTree } from '@typescript-eslint/typescript-estree';
import { InputError } from '../../input-error.ts';
import { isFile } from '../../inputs/file-system.ts';
import { readSourceText } from '../decode.ts';
import { remembered } from '../remembered.ts';
import { nameOf } from './build.ts';

const EXPORT =
  /^export (?:declare |abstract |const (?=enum))*(interface|type|enum|class|const|let|var|function|namespace) ([\w$]+)|^export \* from ['"]([^'"]+)/gm;

interface Outline {
  /** By exported name: whether all its declarations are types or enums. */
  readonly isType: ReadonlyMap<string, boolean>;
  readonly stars: readonly string[];
}

const outlineOf = remembered((path): Outline => {
  const [isType, stars] = [new Map<string, boolean>(), [] as string[]];
  try {
    for (const [, keyword, name, star] of readSourceText(path).matchAll(EXPORT)) {
      if (star) stars.push(star);
      else isType.set(name, (isType.get(name) ?? true) && /^(interface|type|enum)$/.test(keyword));
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return { isType, stars };
});

function exportsType(specifier: string, importer: string, name: string, seen = new Set<string>()): boolean {
  const stem = join(dirname(importer), specifier.replace(/\.[jt]s$/, ''));
  const path = specifier.startsWith('.')
    ? ['.ts', '.tsx', '.d.ts', '/index.ts'].map((ending) => stem + ending).find(isFile)
    : undefined;
  if (!path || seen.has(path)) return false;
  seen.add(path);
  const { isType, stars } = outlineOf(path);
  return isType.get(name) ?? stars.some((star) => exportsType(star, path, name, seen));
}

/**
 * Whether a name is imported from a file of the project that plainly declares it as no class. The compiler drops such an
 * import, and to keep it would change the order in which the modules of a cycle run.
 */
export function isImportedType({ body }: TSESTree.Program, path: string, local: string): boolean {
  return body.some(
    (node) =>
      node.type === 'ImportDeclaration' &&
      node.specifiers.some(
        (each) =>
          each.type === 'ImportSpecifier' &&
          each.local.name === local &&
          exportsType(node.source.value, path, nameOf(each.imported)),
      ),
  );
}
