// By which rules Node, TypeScript and a bundler look for a file.
import { resolve } from 'node:path';
import type { Build } from '../bundling/builds.ts';
import { COMMON_SEARCH } from '../bundling/tools.ts';
import { isJsonObject } from '../syntax/json.ts';
import type { Manifest } from './manifests.ts';
import type { SearchRules } from './searchers.ts';

export type Mode = 'require' | 'import';

/** Node tries these, and then a folder. */
const NODE_ENDINGS = ['.js', '.json', '.node'];
const NODE_CONDITIONS = ['node', 'node-addons', 'module-sync'];
/** Those of the files that a compiler turns into one with an ending of Node's. */
const COMPILED_ENDINGS = ['.ts', '.tsx', '.js', '.jsx', '.json', '.node'];
const TYPESCRIPT_ENDINGS = ['.ts', '.tsx', '.mts', '.cts'];
const ALL_ENDINGS = [...NODE_ENDINGS, '.mjs', '.cjs', '.jsx', ...TYPESCRIPT_ENDINGS, '.vue', '.svelte'];

/** What the command line or the environment of the process adds. */
export interface NodeFlags {
  readonly conditions: readonly string[];
  readonly folders: readonly string[];
}

/** `--conditions` and `NODE_PATH` in the script that starts a package. */
export function nodeFlagsOf({ folder = '', fields: { scripts } }: Manifest): NodeFlags {
  const script = isJsonObject(scripts) ? (scripts.start ?? scripts.dev) : undefined;
  const valuesOf = (flag: RegExp): string[] =>
    typeof script === 'string' ? [...script.matchAll(flag)].map(([, value]) => value) : [];
  return {
    conditions: valuesOf(/(?:--conditions[= ]|\b(?:node|tsx)\b[^&;|]* -C )([^\s'"]+)/g),
    folders: valuesOf(/\bNODE_PATH=['"]?([^\s'"&]+)/g).flatMap((list) =>
      list.split(/[:;]/).map((each) => resolve(folder, each)),
    ),
  };
}

export const nodeRules = (mode: Mode, { conditions, folders }: NodeFlags): SearchRules => ({
  endings: NODE_ENDINGS,
  conditions: [mode, ...NODE_CONDITIONS, ...conditions],
  mainFields: ['main'],
  folders: mode === 'require' && folders.length > 0 ? ['node_modules', ...folders] : [],
  isExact: mode === 'import',
});

export interface Asker {
  readonly mode: Mode;
  readonly isForBrowser: boolean;
  readonly build: Build | undefined;
  readonly flags: NodeFlags;
  readonly customConditions: readonly string[];
}

/**
 * The rules of the compiler or bundler, and then ones that also try the endings of any other.
 * With `prefersSources`, a TypeScript file asks for a file of its own project.
 */
export function toolRules(asker: Asker, prefersSources: boolean, isPackage: boolean): SearchRules[] {
  const { mode, isForBrowser, build, flags, customConditions } = asker;
  const ofBundler = build?.isInCharge && build.bundler ? build.search : undefined;
  const { conditions, mainFields, requireFields } = ofBundler ?? COMMON_SEARCH;
  const ofHost = isForBrowser
    ? {
        conditions: [mode, 'browser', ...conditions],
        mainFields: mode === 'require' ? (requireFields ?? mainFields) : mainFields,
        folders: [],
      }
    : nodeRules(mode, flags);
  const rules = {
    conditions: [...ofHost.conditions, ...customConditions],
    mainFields: ofHost.mainFields,
    folders: [...(build?.settings.folders ?? []), ...ofHost.folders],
    sources: prefersSources ? 'first' : 'last',
  } as const;
  const own = ofBundler?.endings ?? (prefersSources ? COMPILED_ENDINGS : NODE_ENDINGS);
  // A package may ship its sources beside what it has made of them.
  const isSource = (ending: string): number =>
    isPackage ? Number(TYPESCRIPT_ENDINGS.includes(ending)) + (/\.(json|css|node)$/.test(ending) ? 2 : 0) : 0;
  const endings = own.toSorted((a, b) => isSource(a) - isSource(b));
  const allEndings = [...new Set([...endings, ...ALL_ENDINGS])];
  return [
    { ...rules, endings },
    { ...rules, endings: allEndings, mainFields: isForBrowser ? mainFields : rules.mainFields },
  ];
}
