// Where packages keep things when no config says so.

/** The endings of scripts, for a glob. */
export const SCRIPT = '{js,jsx,mjs,cjs,ts,tsx,mts,cts}';

/** What only builds write to, and the same as globs. */
export const BUILD_FOLDERS: readonly string[] = ['dist', 'build', 'out', '.build', '.output', '.next', 'built'];
export const BUILT_FILES: readonly string[] = BUILD_FOLDERS.map((name) => `${name}/**`);

/** What builds may write to, and where the sources then are. */
export const OUTPUT_FOLDERS: readonly string[] = [...BUILD_FOLDERS, 'lib'];
export const SOURCE_FOLDERS: readonly string[] = ['src', 'source', '.', 'lib'];

/** Folders within an output folder that only tell one format from another. */
export const FORMAT_FOLDERS: readonly string[] = ['cjs', 'esm', 'es', 'commonjs', 'mjs', 'node'];

/** What no search enters. */
export const NEVER_SEARCHED: readonly string[] = ['**/node_modules/**', '**/*.d.{ts,mts,cts}'];

/** The main file of a package that names none, best first. */
export const USUAL_MAINS: readonly string[] = ['server', 'app', 'main', 'index'].flatMap((name) => [
  name,
  `src/${name}`,
]);

/** The pages of an application, and of a package that exports something. */
export const PAGES: readonly string[] = ['*.{html,htm}', '{public,static,www,src,client,app,web}/*.{html,htm}'];
export const LIBRARY_PAGES: readonly string[] = ['index.html'];

/** Where the manifest of a browser extension may be. */
export const EXTENSION_FOLDERS: readonly string[] = ['.', 'src', 'extension', 'addon', 'app', 'public'];

/** Packages that belong to an application even though no workspace lists them. */
export const PART_FOLDERS = '{client,server,frontend,backend,front-end,back-end,web,api,ui,app,functions}';

/** Where a folder that has no program of its own keeps its packages. */
export const PACKAGE_FOLDERS: readonly string[] = ['*', '{apps,packages,services}/*'];

/** The files that list the members of a workspace, the keys that lead to the list, and the list if there is none. */
export const WORKSPACE_LISTS: readonly { file: string; keys: readonly string[]; otherwise?: readonly string[] }[] = [
  { file: 'package.json', keys: ['workspaces'] },
  { file: 'package.json', keys: ['workspaces', 'packages'] },
  { file: 'pnpm-workspace.yaml', keys: ['packages'] },
  { file: 'lerna.json', keys: ['packages'], otherwise: ['packages/*'] },
  { file: 'rush.json', keys: ['projects', 'projectFolder'] },
  { file: 'nx.json', keys: ['members'], otherwise: ['*', '{apps,libs,packages}/*/*', '{apps,libs,packages}/*'] },
];

/** What makes a folder a member. The second is Nx's. */
export const MEMBER_FILES: readonly string[] = ['package.json', 'project.json'];

/** With one of these, Yarn keeps the packages in archives. */
export const PLUG_AND_PLAY: readonly string[] = ['.pnp.cjs', '.pnp.js'];

/** What marks the folder of a project that has no package.json. */
export const SERVICE_FILES: readonly string[] = ['serverless.yml', 'serverless.yaml', 'netlify.toml', 'vercel.json'];
