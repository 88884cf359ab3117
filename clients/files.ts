import { installedPackage } from '../frontend/packages.ts';
import { dirname, join, sep } from 'node:path';
import { isInside, nearestFile } from '../frontend/inputs/file-system.ts';
import { readManifest } from '../frontend/inputs/manifests.ts';
import type { SourceFile } from '../frontend/ir/sites.ts';
import type { ResultFile } from './result-schema.ts';

export function extentOf(file: SourceFile): ResultFile {
  const end = file.position(file.text.length);
  return { name: file.name, endLine: end.line, endColumn: end.column };
}

function declaredName(manifest: string): string | undefined {
  const { name } = readManifest(manifest);
  return typeof name === 'string' ? name : undefined;
}

/** A package may be installed in a folder of another name, as `"old": "npm:new@1"` has it. */
function installedName(path: string, folderName: string): string {
  const folder = `${sep}${join('node_modules', folderName)}${sep}`;
  return declaredName(`${path.slice(0, path.lastIndexOf(folder))}${folder}package.json`) ?? folderName;
}

/** A package of the same workspace is linked, so only its manifest tells its name. The root's own is no dependency. */
function linkedPackage(path: string, root: string): string | undefined {
  const manifest = nearestFile(path, 'package.json');
  return manifest && !isInside(root, dirname(manifest)) ? declaredName(manifest) : undefined;
}

export function describeFiles(files: readonly SourceFile[], root: string): ResultFile[] {
  const byFolder = new Map<string, string | undefined>();
  const packageOf = ({ name, path }: SourceFile): string | undefined => {
    const [folder, installed] = [dirname(path), installedPackage(name)];
    if (!byFolder.has(folder))
      byFolder.set(folder, installed ? installedName(path, installed) : linkedPackage(path, root));
    return byFolder.get(folder);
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
