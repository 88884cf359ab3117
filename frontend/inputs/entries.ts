import { readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, describeFileError, displayPath } from '../input-error.ts';
import { checkFileCount } from '../limits.ts';
import type { Host } from '../program.ts';
import { isJsonObject, readJsonObject, stringsAt, type JsonObject } from '../syntax/json.ts';
import { describesExtension, isManifest } from './extension.ts';
import { enclosingFolders, isDeclarationFile, isFile, isFolder, isInside } from './file-system.ts';
import { expandGlobs } from './globs.ts';
import { withReferences } from './project.ts';
import { Resolver } from './resolver.ts';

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

/** What stands for a folder, best first. */
const FOLDER_ENTRIES = ['package.json', 'tsconfig.json', 'manifest.json', 'index.html', 'index.js', 'index.ts'];

export const isPage = (path: string): boolean => /\.x?html?$/i.test(path);

const isCode = (path: string): boolean => !/\.(json|node|css|map|md|wasm)$/i.test(path);

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch (error) {
    throw new InputError(`${displayPath(path)}: ${describeFileError(error)}`);
  }
}

/** The file that an `exports` value selects, as Node picks among conditions. */
function exportedTarget(value: unknown, conditions: readonly string[]): string | undefined {
  if (typeof value === 'string') return value;
  const matching = isJsonObject(value) ? Object.keys(value).filter((key) => conditions.includes(key)) : [];
  const choices: unknown[] = Array.isArray(value) ? value : matching.map((key) => (value as JsonObject)[key]);
  return choices.map((choice) => exportedTarget(choice, conditions)).find(Boolean);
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

/** An application often exports nothing. Its scripts are those that `npm start` names, or by default `server.js`. */
function startedFiles(path: string): string[] {
  const [command = 'server.js'] = stringsAt(readJsonObject(path), 'scripts', 'start');
  const words = command.split(/[\s"'&;|=]+/).filter((word) => /\.[cm]?[jt]sx?$/i.test(word));
  return words
    .map((word) => join(dirname(path), word))
    .filter(isFile)
    .map(realPath);
}

function expandFile(path: string, host: Host): Expansion {
  const name = basename(path).toLowerCase();
  if (isPage(path)) return { paths: [path], host: 'browser' };
  if (name === 'package.json') return { paths: packageFiles(path, host) };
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
  const candidates = isFolder(path) ? FOLDER_ENTRIES.map((name) => join(path, name)).filter(isFile) : [path];
  if (candidates.length === 0) {
    throw new InputError(`${displayPath(path)}: the folder has none of ${FOLDER_ENTRIES.join(', ')}; name its files`);
  }
  if (host === 'extension') candidates.sort((a, b) => Number(isManifest(b)) - Number(isManifest(a)));
  for (const candidate of candidates) {
    const expansion = expandFile(candidate, host);
    if (expansion.paths.length > 0) return expansion;
  }
  const paths = basename(candidates[0]) === 'package.json' ? startedFiles(candidates[0]) : [];
  if (paths.length > 0) return { paths };
  throw new InputError(
    `${displayPath(candidates[0])}: it names no source file that exists; give the script or page that starts the program`,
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
