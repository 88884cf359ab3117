import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { enclosingFolders } from '../inputs/file-system.ts';
import { PLUG_AND_PLAY } from './conventions/layout.ts';
import type { PackageFolder } from './package-folder.ts';
import type { ProjectWarning } from './plan.ts';

const NAMES_SHOWN = 3;

const existsAbove = ({ manifestPath }: PackageFolder, ...name: string[]): boolean =>
  enclosingFolders(manifestPath).some((folder) => existsSync(join(folder, ...name)));

/** An application that a bundler builds often has all its packages among those for development. */
function neededBy(folder: PackageFolder, isBuilt: boolean): string[] {
  const needed = folder.dependencies();
  const optional = folder.dependencies('optionalDependencies');
  return needed.length === 0 && isBuilt
    ? folder.dependencies('devDependencies')
    : needed.filter((name) => !optional.includes(name));
}

/** Names the dependencies that are not there. The members of a workspace need not be linked. */
export function installationWarnings(
  folders: readonly PackageFolder[],
  isBuilt: (folder: PackageFolder) => boolean,
  ownNames: readonly unknown[],
): ProjectWarning[] {
  const lacking = folders.flatMap((folder) =>
    neededBy(folder, isBuilt(folder)).filter(
      (name) => !ownNames.includes(name) && !existsAbove(folder, 'node_modules', name),
    ),
  );
  const names = [...new Set(lacking)];
  if (names.length === 0) return [];
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  const remedy = PLUG_AND_PLAY.some((name) => existsAbove(folders[0], name))
    ? "Yarn's Plug'n'Play archives are not read, so install with nodeLinker: node-modules"
    : 'install them, as with npm install, and run again';
  const message = `dependencies are not installed (${names.slice(0, NAMES_SHOWN).join(', ')}${more}), so their code is unknown; ${remedy}`;
  return [{ kind: 'not-installed', message }];
}
