import { readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, describeFileError, displayPath } from '../input-error.ts';
import { checkFileCount } from '../limits.ts';
import type { Host } from '../program.ts';
import { isJsonObject, readJsonObject, stringsAt } from '../syntax/json.ts';
import { exportedTarget } from './conditions.ts';
import { describesExtension, isManifest } from './extension.ts';
import { enclosingFolders, isDeclarationFile, isFile, isFolder, isInside } from './file-system.ts';
import { expandGlobs } from './globs.ts';
import { startedFiles, workspaceMembers } from './package-scripts.ts';
import { withReferences } from './project.ts';
import { Resolver, unlessBroken } from './resolver.ts';

export interface Entries {
  readonly host: Host;
  /** The innermost folder that holds all the entries. */
  readonly root: string;
  /** Real, absolute paths of scripts, modules, pages and extension manifests, in the order in which they run. */
  readonly paths: string[];
}

interface Expansion {
  readonly paths: readonly string[];
  /** The host that this kind of entry implies. */
  readonly host?: Host;
}

/** What stands for a folder. */
const FOLDER_ENTRIES = ['package.json', 'tsconfig.json', 'manifest.json', 'index.html', 'index.js', 'index.ts'];

/** A browser loads an extension whatever its package says, and a page's tsconfig.json lists files that never run. */
const BEST_FIRST = ['manifest.json', 'package.json', 'index.html', 'tsconfig.json', 'index.js', 'index.ts'];

export const isPage = (path: string): boolean => /\.x?html?$/i.test(path);

const isCode = (path: string): boolean => !/\.(json|node|css|map|md|wasm)$/i.test(path);

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    throw new InputError(`${displayPath(path)}: ${describeFileError(error)}`);
  }
}

/** The scripts that a target such as `./lib/*.js` stands for. A wildcard also matches slashes. */
function expandWildcard(target: string, packageFolder: string): string[] {
  const [prefix, ...rest] = target.split('*');
  if (rest.length === 0) return [target];
  const search = (folder: string): string[] => {
    const path = join(packageFolder, folder);
    return (isFolder(path) ? readdirSync(path, { withFileTypes: true }) : []).flatMap((entry) => {
      if (entry.name === 'node_modules' || entry.name.startsWith('.')) return [];
      return entry.isDirectory() ? search(`${folder}${entry.name}/`) : [folder + entry.name];
    });
  };
  const matches = (name: string): boolean => {
    const length = (name.length - prefix.length - rest.join('').length) / rest.length;
    return length > 0 && [prefix, ...rest].join(name.slice(prefix.length, prefix.length + length)) === name;
  };
  const isScript = (name: string): boolean => /\.([cm]?[jt]s|[jt]sx)$/i.test(name) && !isDeclarationFile(name);
  return search(prefix.slice(0, prefix.lastIndexOf('/') + 1))
    .filter((name) => isScript(name) && matches(name))
    .sort();
}

/** What a package exports, or else its main file, and its commands. */
function packageFiles(path: string, host: Host): string[] {
  const { exports, main, bin, type } = readJsonObject(path);
  const mode = type === 'module' ? 'import' : 'require';
  const platform = [host === 'node' ? 'node' : 'browser', 'default'];
  const hasSubpaths = isJsonObject(exports) && Object.keys(exports).some((key) => key.startsWith('.'));
  const exported = (hasSubpaths ? Object.values(exports) : [exports]).flatMap(
    (value) =>
      exportedTarget(value, [mode, ...platform]) ?? exportedTarget(value, ['import', 'require', ...platform]) ?? [],
  );
  const library =
    exported.length > 0
      ? exported.flatMap((target) => expandWildcard(target, dirname(path)))
      : [typeof main === 'string' ? main : 'index'];
  const resolver = new Resolver(host);
  return [...library, ...stringsAt(isJsonObject(bin) ? Object.values(bin) : bin)].flatMap((target) => {
    const found = resolver.resolve(`./${target}`, path, mode);
    return found.kind === 'file' && isCode(found.path) ? [found.path] : [];
  });
}

/** The programs of a workspace: its servers and commands, or else its pages, or else what its members export. */
function workspaceEntries(manifest: string, host: Host): Expansion {
  const members = workspaceMembers(manifest);
  const started = members.flatMap((member) => startedFiles(member, new Resolver(host)));
  if (started.length > 0) return { paths: started };
  const pages = members.map((member) => join(dirname(member), 'index.html')).filter(isFile);
  if (pages.length > 0) return { paths: pages.map(realPath), host: 'browser' };
  return { paths: members.flatMap((member) => packageFiles(member, host)) };
}

/** An application often exports nothing, or only a part of itself. */
function packageEntries(manifest: string, host: Host): Expansion {
  const exported = packageFiles(manifest, host);
  // The other scripts of a package that exports something are for its developers.
  const paths = [...startedFiles(manifest, new Resolver(host), exported.length > 0), ...exported];
  return paths.length > 0 ? { paths } : workspaceEntries(manifest, host);
}

function expandFile(path: string, host: Host): Expansion {
  const name = basename(path).toLowerCase();
  if (isPage(path)) return { paths: [path], host: 'browser' };
  if (name === 'package.json') return packageEntries(path, host);
  if (isManifest(path)) return { paths: describesExtension(path) ? [path] : [], host: 'extension' };
  if (/^[jt]sconfig.*\.json$/.test(name)) {
    return { paths: withReferences(path).flatMap((project) => project.sourceFiles().map(realPath)) };
  }
  if (isCode(path)) return { paths: [path] };
  throw new InputError(
    `${displayPath(path)}: not an entry; give a script, a page, a package folder, a tsconfig.json or a manifest.json`,
  );
}

function expand(path: string, host: Host): Expansion {
  const candidates = isFolder(path) ? BEST_FIRST.map((name) => join(path, name)).filter(isFile) : [path];
  if (candidates.length === 0) {
    throw new InputError(`${displayPath(path)}: the folder has none of ${FOLDER_ENTRIES.join(', ')}; name its files`);
  }
  for (const candidate of candidates) {
    // Many other tools have a manifest.json too.
    if (isManifest(candidate) && candidates.length > 1 && !unlessBroken(() => describesExtension(candidate))) continue;
    const expansion = expandFile(candidate, host);
    if (expansion.paths.length > 0) return expansion;
  }
  throw new InputError(
    `${displayPath(candidates.find((each) => !isManifest(each)) ?? candidates[0])}: it names no source file that exists; give the script or page that starts the program`,
  );
}

/** Turns folders, projects and manifests into the files they stand for, and infers the host. Throws an InputError. */
export function expandEntries(entries: readonly string[], host?: Host): Entries {
  if (entries.length === 0) throw new InputError('no entry was given');
  const given = expandGlobs(entries).map(realPath);
  const expansions = given.map((path) => expand(path, host ?? 'node'));
  const implied = expansions.map((expansion) => expansion.host);
  const paths = [...new Set(expansions.flatMap((expansion) => expansion.paths))];
  checkFileCount(paths.length);
  const folders = given.map((path) => (isFolder(path) ? path : dirname(path)));
  const candidates = [folders[0], ...enclosingFolders(folders[0])];
  return {
    host: host ?? (implied.includes('extension') ? 'extension' : implied.includes('browser') ? 'browser' : 'node'),
    root: candidates.find((root) => folders.every((folder) => isInside(folder, root))) ?? folders[0],
    paths,
  };
}
