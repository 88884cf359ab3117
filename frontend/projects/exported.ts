// What a package.json offers to others: `exports`, `main` and `bin`.
import { exportedTarget } from '../inputs/conditions.ts';
import type { Host } from '../program.ts';
import { isJsonObject, stringsAt } from '../syntax/json.ts';
import { SCRIPT } from './conventions/layout.ts';
import type { PackageFolder } from './package-folder.ts';
import type { Entry } from './plan.ts';

/** The scripts that a target such as `./lib/*.js` stands for. A wildcard also matches slashes. */
function expandWildcard(target: string, folder: PackageFolder): string[] {
  const [prefix, ...rest] = target.split('*');
  if (rest.length === 0) return [target];
  const matches = (name: string): boolean => {
    const length = (name.length - prefix.length - rest.join('').length) / rest.length;
    return length > 0 && [prefix, ...rest].join(name.slice(prefix.length, prefix.length + length)) === name;
  };
  const names = folder.names([`${prefix.slice(0, prefix.lastIndexOf('/') + 1)}**/*.${SCRIPT}`]);
  return names.map((name) => `./${name}`).filter(matches);
}

function entriesNamed(targets: readonly string[], folder: PackageFolder, reason: string): Entry[] {
  const paths = new Set(targets.flatMap((target) => folder.file(`./${target}`) ?? []));
  return [...paths].map((path) => ({ path, reason }));
}

/** What it exports, or else its main file. */
export function exportedEntries(folder: PackageFolder, host: Host): Entry[] {
  const { exports, main, module, source, type } = folder.manifest;
  const platform = [host === 'node' ? 'node' : 'browser', 'default'];
  const hasSubpaths = isJsonObject(exports) && Object.keys(exports).some((key) => key.startsWith('.'));
  const targets = (hasSubpaths ? Object.values(exports) : [exports]).flatMap(
    (value) =>
      exportedTarget(value, [type === 'module' ? 'import' : 'require', ...platform]) ??
      exportedTarget(value, ['import', 'require', ...platform]) ??
      [],
  );
  const names = targets.flatMap((target) => expandWildcard(target, folder));
  if (targets.length > 0) return entriesNamed(names, folder, 'the package exports it');
  const mains = entriesNamed(stringsAt([main ?? 'index', source, module]), folder, "it is the package's main file");
  return mains.slice(0, 1);
}

export function commandEntries(folder: PackageFolder): Entry[] {
  const { bin } = folder.manifest;
  return entriesNamed(
    stringsAt(isJsonObject(bin) ? Object.values(bin) : bin),
    folder,
    "it is a command of the package's",
  );
}
