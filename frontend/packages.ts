import type { SourceFile } from './ir/sites.ts';

/** The package in whose folder under `node_modules` a file lies. */
export const installedPackage = (file: string): string | undefined =>
  /^(?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/]+)\//s.exec(file)?.[1];

const packages = new WeakMap<SourceFile, string>();

/** The unit that gets an allowance of its own: a dependency, or else a file of the user's. Generated code goes with its maker. */
export function packageOf(file: SourceFile): string {
  let name = packages.get(file);
  if (name === undefined) {
    name = file.evaluatedAt ? packageOf(file.evaluatedAt.file) : (installedPackage(file.name) ?? file.name);
    packages.set(file, name);
  }
  return name;
}
