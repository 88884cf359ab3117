// Which tool turns a package's TypeScript into JavaScript, as its scripts tell.
import { dirname } from 'node:path';
import { isDependency, nearestFile } from '../../inputs/file-system.ts';
import { isJsonObject } from '../json.ts';
import { manifestIn } from '../versions.ts';

/**
 * - `tsc` and `ts-node` see the whole project.
 * - `tsx` and `transpiler` (swc, Babel) make a module of each file alone; a `bundler` leaves modules as they are written.
 * - `node` strips the types, and reads no tsconfig.json.
 */
export type Compiler = 'tsc' | 'ts-node' | 'tsx' | 'transpiler' | 'bundler' | 'node';

const command = (names: string): RegExp => new RegExp(String.raw`(^|[\s"'=;&|])(${names})(?![\w.:-])`);

/** The first that a script matches applies. */
const COMMANDS: readonly (readonly [RegExp, Compiler])[] = [
  [command('tsx|esno|esbuild-register'), 'tsx'],
  [command('ts-node(-dev|-esm)?|tsnd'), 'ts-node'],
  [command('swc|@swc-node/register|babel|babel-node'), 'transpiler'],
  [command('vite|vite-node|esbuild|tsup|tsdown|unbuild|bun|next|nuxt|nuxi|astro|parcel|react-scripts'), 'bundler'],
  [command('tsc(?![^&;|]*--(noEmit|emitDeclarationOnly))|nest'), 'tsc'],
  [command(String.raw`node\s[^&;|]*\.[cm]?ts`), 'node'],
];

/** How the program is run in production counts first. The scripts of tests and chores say nothing about it. */
const SCRIPTS = ['start', 'start:prod', 'build', 'compile', 'serve', 'dev', 'start:dev'];

/** `emits` says that the tsconfig.json has `tsc` write files, so that it does more than check beside a bundler. */
export function compilerOf(path: string, emits: boolean): Compiler {
  const manifest = isDependency(path) ? undefined : nearestFile(path, 'package.json');
  const { scripts } = manifest ? manifestIn(dirname(manifest)) : {};
  for (const name of SCRIPTS) {
    const script = isJsonObject(scripts) ? scripts[name] : undefined;
    const named = COMMANDS.flatMap(([pattern, compiler]) =>
      typeof script === 'string' && pattern.test(script) ? compiler : [],
    );
    if (named[0] === 'bundler' && emits && named.includes('tsc')) return 'tsc';
    if (named.length > 0) return named[0];
  }
  return 'tsc';
}
