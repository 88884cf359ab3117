import { installedPackage } from '../frontend/packages.ts';
import { dirname } from 'node:path';
import { InputError } from '../frontend/input-error.ts';
import { isInside, nearestFile } from '../frontend/inputs/file-system.ts';
import type { SourceFile } from '../frontend/ir/sites.ts';
import { JsonFile, isJsonObject } from '../frontend/syntax/json.ts';
import type { ResultFile } from './result-schema.ts';

export function extentOf(file: SourceFile): ResultFile {
  const end = file.position(file.text.length);
  return { name: file.name, endLine: end.line, endColumn: end.column };
}

function declaredName(manifest: string): string | undefined {
  try {
    const { value } = new JsonFile(manifest);
    return isJsonObject(value) && typeof value.name === 'string' ? value.name : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A package of the same workspace is linked, so only its manifest tells its name. The root's own is no dependency. */
function linkedPackage(path: string, root: string): string | undefined {
  const manifest = nearestFile(path, 'package.json');
  return manifest && !isInside(root, dirname(manifest)) ? declaredName(manifest) : undefined;
}

export function describeFiles(files: readonly SourceFile[], root: string): ResultFile[] {
  const linked = new Map<string, string | undefined>();
  const packageOf = ({ name, path }: SourceFile): string | undefined => {
    const installed = installedPackage(name);
    if (!installed && !linked.has(dirname(path))) linked.set(dirname(path), linkedPackage(path, root));
    return installed ?? linked.get(dirname(path));
  };
  return files.map((file) => {
    const [dependency, { sourceMapProblem }] = [packageOf(file), file];
    return {
      ...extentOf(file),
      ...(dependency && { package: dependency }),
      ...(sourceMapProblem && { sourceMapProblem }),
    };
  });
}
