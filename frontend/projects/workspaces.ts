import { dirname, join } from 'node:path';
import type * as TinyGlobby from 'tinyglobby';
import { enclosingFolders, isFile } from '../inputs/file-system.ts';
import { unlessBroken } from '../inputs/manifests.ts';
import { lazyRequire } from '../lazy-require.ts';
import { readToolConfig, textsAt } from './config-files.ts';
import { MEMBER_FILES, NEVER_SEARCHED, BUILT_FILES, WORKSPACE_LISTS } from './conventions/layout.ts';

/** The folders below `cwd` that match and hold a package. */
export function packagesMatching(cwd: string, patterns: readonly string[]): string[] {
  if (patterns.length === 0) return [];
  const { globSync } = lazyRequire('tinyglobby') as typeof TinyGlobby;
  const manifests = patterns.map((pattern) => `${pattern.replace(/\/$/, '')}/{${MEMBER_FILES.join()}}`);
  const ignore = [...NEVER_SEARCHED, ...BUILT_FILES];
  const folders = globSync(manifests, { cwd, ignore }).map((name) => dirname(join(cwd, name)));
  return [...new Set(folders)].filter((folder) => folder !== cwd).sort();
}

function memberPatterns(root: string): string[] {
  return WORKSPACE_LISTS.flatMap(({ file, keys, otherwise = [] }) => {
    if (!isFile(join(root, file))) return [];
    const listed = textsAt(
      unlessBroken(() => readToolConfig(join(root, file))),
      [keys.join('.')],
    );
    return listed.length > 0 ? listed : otherwise;
  });
}

/** The folders of the members of the workspace that has its root there. */
export const workspaceMembers = (root: string): string[] => packagesMatching(root, memberPatterns(root));

/** The root of the workspace that a folder lies in, or else the folder. */
export const workspaceRoot = (folder: string): string =>
  [folder, ...enclosingFolders(folder)].find((each) => memberPatterns(each).length > 0) ?? folder;
