import { readdirSync, type Dirent } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError, describeFileError, displayPath } from '../input-error.ts';
import { isJsonObject, readJsonObject, stringsAt, valuesAt, type JsonObject } from '../syntax/json.ts';
import { percentDecoded } from './urls.ts';

export interface ExtensionFile {
  readonly kind: 'script' | 'module' | 'page';
  /** As the manifest writes it. */
  readonly name: string;
  readonly path: string;
}

/** The code that shares one global object. */
export interface ExtensionRealm {
  readonly kind: 'background' | 'worker' | 'content' | 'page';
  /** In order. Of several groups, any may be left out, since each has its own URLs. */
  readonly groups: readonly (readonly ExtensionFile[])[];
}

export interface Extension {
  readonly folder: string;
  readonly realms: readonly ExtensionRealm[];
  /** Optional ones and host patterns too. */
  readonly permissions: readonly string[];
  /** The content scripts that share their global object with the scripts of a web page. */
  readonly inMainWorld: readonly ExtensionFile[];
}

const PAGE_KEYS = [
  ['action', 'default_popup'],
  ['browser_action', 'default_popup'],
  ['page_action', 'default_popup'],
  ['options_ui', 'page'],
  ['options_page'],
  ['side_panel', 'default_path'],
  ['sidebar_action', 'default_panel'],
  ['devtools_page'],
  ['sandbox', 'pages'],
  ...['newtab', 'history', 'bookmarks'].map((page) => ['chrome_url_overrides', page]),
];

const PERMISSION_KEYS = ['permissions', 'optional_permissions', 'host_permissions', 'optional_host_permissions'];

/** The manifest of a web app has none of these. */
const TELLING_KEYS = ['manifest_version', 'background', 'content_scripts', ...PAGE_KEYS.map(([key]) => key)];

const RUN_TIMES = ['document_start', 'document_end', 'document_idle'];

export const isManifest = (path: string): boolean => basename(path).toLowerCase() === 'manifest.json';

export function describesExtension(path: string): boolean {
  const manifest = readJsonObject(path);
  return TELLING_KEYS.some((key) => Object.hasOwn(manifest, key));
}

/** The file that a URL within the extension names, seen from the file `base`. Undefined for any other URL. */
export function fileInExtension(folder: string, reference: string, base = '/'): string | undefined {
  const origin = 'https://extension.invalid';
  const local = reference.replace(/^(chrome|moz)-extension:\/\/[^/]*/, '');
  if (!URL.canParse(local, origin + base)) return undefined;
  const url = new URL(local, origin + base);
  // Joined to the root first, so that an escaped `..` cannot lead out of the folder.
  return url.origin === origin ? join(folder, join('/', percentDecoded(url.pathname))) : undefined;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw new InputError(`${displayPath(folder)}: ${describeFileError(error)}`);
  }
}

/** Any page that is packed with an extension can be opened by its URL. */
function pagesIn(folder: string): string[] {
  return entriesOf(folder)
    .filter(({ name }) => name !== 'node_modules' && !name.startsWith('.'))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? pagesIn(path) : /\.x?html?$/i.test(entry.name) ? [path] : [];
    });
}

/** Throws an InputError if the manifest is no JSON object. What it has in the wrong form is passed over. */
export function readExtension(manifestPath: string): Extension {
  const manifest = readJsonObject(manifestPath);
  const folder = dirname(manifestPath);
  const filesAt = (kind: ExtensionFile['kind'], owner: JsonObject, ...keys: string[]): ExtensionFile[] =>
    stringsAt(owner, ...keys).flatMap((name) => {
      const path = name === '' ? undefined : fileInExtension(folder, name);
      return path === undefined ? [] : [{ kind, name, path }];
    });

  const scriptKind = stringsAt(manifest, 'background', 'type').includes('module') ? 'module' : 'script';
  const backgroundPage = filesAt('page', manifest, 'background', 'page');
  const named = PAGE_KEYS.flatMap((keys) => filesAt('page', manifest, ...keys));
  const packed = pagesIn(folder).map((path): ExtensionFile => ({ kind: 'page', name: basename(path), path }));
  const pages = [...named, ...packed].filter(
    ({ path }, index, all) =>
      all.findIndex((each) => each.path === path) === index && !backgroundPage.some((each) => each.path === path),
  );

  const runTime = ({ run_at: time }: JsonObject): number => RUN_TIMES.indexOf((time as string) ?? 'document_idle');
  const contentScripts = valuesAt(manifest, 'content_scripts')
    .filter(isJsonObject)
    .sort((a, b) => runTime(a) - runTime(b));
  const groupsIn = (isMain: boolean): ExtensionFile[][] =>
    contentScripts.filter(({ world }) => (world === 'MAIN') === isMain).map((group) => filesAt('script', group, 'js'));

  const realm = (kind: ExtensionRealm['kind'], ...lists: ExtensionFile[][]): ExtensionRealm[] => {
    const groups = lists.filter((files) => files.length > 0);
    return groups.length > 0 ? [{ kind, groups }] : [];
  };
  return {
    folder,
    realms: [
      // A manifest for several browsers has more than one kind of background.
      ...realm('worker', filesAt(scriptKind, manifest, 'background', 'service_worker')),
      ...realm('background', filesAt(scriptKind, manifest, 'background', 'scripts')),
      ...realm('background', backgroundPage),
      ...realm('content', ...groupsIn(false), filesAt('script', manifest, 'user_scripts', 'api_script')),
      ...realm('content', ...groupsIn(true)),
      ...pages.flatMap((page) => realm('page', [page])),
    ],
    permissions: [...new Set(PERMISSION_KEYS.flatMap((key) => stringsAt(manifest, key)))],
    inMainWorld: groupsIn(true).flat(),
  };
}
