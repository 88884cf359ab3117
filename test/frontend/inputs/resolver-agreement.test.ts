// The resolver against those of Node, TypeScript and esbuild. RESOLVER_TREES and RESOLVER_SEED ask for other trees.
import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { build } from 'esbuild';
import fc from 'fast-check';
import ts from 'typescript';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Resolver } from '../../../frontend/inputs/resolver.ts';
import type { Host } from '../../../frontend/program.ts';
import { workspace, type Files } from '../../support/workspace.ts';
import { trees, type Flavour } from './package-trees.ts';

const sampling = { numRuns: Number(process.env.RESOLVER_TREES ?? 2), seed: Number(process.env.RESOLVER_SEED ?? 1) };

interface Question {
  root: string;
  importer: string;
  specifier: string;
  mode: 'require' | 'import';
}

/** A path, the name of a built-in module, or null. */
type Answer = string | null;

function questionsFor(
  flavour: Flavour,
  more: Files = {},
  modes: Question['mode'][] = ['require', 'import'],
): Question[] {
  return fc.sample(trees(flavour), sampling).flatMap(({ files, links, importers, specifiers }) => {
    const root = join(
      workspace(
        Object.fromEntries(Object.entries({ ...files, ...more }).map(([name, text]) => [`tree/${name}`, text])),
      ),
      'tree',
    );
    for (const [link, folder] of Object.entries(links)) symlinkSync(join(root, folder), join(root, link), 'junction');
    return importers.flatMap((name) =>
      specifiers.flatMap((specifier) => modes.map((mode) => ({ root, importer: join(root, name), specifier, mode }))),
    );
  });
}

/** What the other finds, ours has to find. With `isStrict`, whatever else it finds has to be marked as a guess. */
function compare(host: Host, questions: Question[], answers: Answer[], isStrict: boolean): void {
  const resolvers = new Map(questions.map(({ root }) => [root, undefined as Resolver | undefined]));
  const disagreements = questions.flatMap(({ root, importer, specifier, mode }, index) => {
    if (answers[index] === null && !isStrict) return [];
    const resolver = resolvers.get(root) ?? resolvers.set(root, new Resolver(host)).get(root)!;
    const found = resolver.resolve(specifier, importer, mode);
    const path = found.kind === 'file' && !(isStrict && found.isGuess) ? found.path : null;
    const ours = found.kind === 'builtin' ? found.name : path;
    const shown = (answer: Answer) => (answer && answer.startsWith(root) ? relative(root, answer) : answer);
    return ours === answers[index]
      ? []
      : `${mode} '${specifier}' in ${importer}: ${shown(ours)}, not ${shown(answers[index])}`;
  });
  assert.ok(answers.filter(Boolean).length > answers.length / 20, 'too little is found for a comparison');
  assert.is(disagreements.slice(0, 12).join('\n'), '', `${disagreements.length} of ${questions.length} differ`);
}

const ASK_NODE = `
  import { readFileSync, realpathSync, statSync } from 'node:fs';
  import { createRequire, isBuiltin } from 'node:module';
  import { fileURLToPath, pathToFileURL } from 'node:url';
  const answer = ({ importer, specifier, mode }) => {
    try {
      const found = mode === 'require' ? createRequire(importer).resolve(specifier) : import.meta.resolve(specifier, pathToFileURL(importer));
      if (isBuiltin(found)) return found.replace(/^(node:)?/, 'node:');
      const path = mode === 'require' ? found : fileURLToPath(found);
      return statSync(path).isFile() ? realpathSync(path) : null;
    } catch (error) {
      // Node 20 cannot require a built-in module by way of 'imports'. Later versions can.
      return error.code === 'ERR_INVALID_URL_SCHEME' ? 'node:fs' : null;
    }
  };
  console.log(JSON.stringify(JSON.parse(readFileSync(0, 'utf8')).map(answer)));`;

test('as Node', () => {
  const conditions = ['node', 'import', 'require', 'browser', 'node-addons'];
  const questions = questionsFor({ endings: ['.json', '.mjs', '.cjs'], conditions, importer: '.js' });
  const flags = ['--experimental-import-meta-resolve', '--no-warnings', '--input-type=module', '--eval', ASK_NODE];
  const { stdout } = spawnSync(process.execPath, flags, {
    input: JSON.stringify(questions),
    encoding: 'utf8',
    env: {},
    maxBuffer: 2 ** 28,
  });
  compare('node', questions, JSON.parse(stdout) as Answer[], true);
});

test('as TypeScript', () => {
  const compilerOptions = {
    module: 'preserve',
    moduleResolution: 'bundler',
    allowJs: true,
    customConditions: ['source'],
    paths: { 'self/*': ['./none/*', './lib/*'], 'self/lib/*': ['./*'], '@s/q/a': ['./a'] },
  };
  const flavour = {
    endings: ['.ts', '.tsx'],
    conditions: ['import', 'require', 'source'],
    importer: '.ts',
    isWhole: true,
  };
  // Of a package, the compiler prefers the types, and what runs is the script beside them.
  const isOwn = (path: string): boolean => !/node_modules|packages/.test(path);
  const questions = questionsFor(flavour, { 'tsconfig.json': JSON.stringify({ compilerOptions }) }).filter(
    ({ importer }) => isOwn(importer),
  );
  const answers = questions.map(({ root, importer, specifier, mode }) => {
    const options = { ...ts.convertCompilerOptionsFromJson(compilerOptions, root).options, pathsBasePath: root };
    const kind = mode === 'import' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
    const path = ts.resolveModuleName(specifier, importer, options, ts.sys, undefined, undefined, kind).resolvedModule
      ?.resolvedFileName;
    // Where the nearer copy of a package does not export a name, the compiler goes on to the next, and a run fails.
    if (path?.includes('tree/node_modules/p/') && importer.includes('src')) return null;
    return path && (isOwn(path) || path.endsWith('.js')) ? join(path) : null;
  });
  compare('node', questions, answers, false);
});

test('as esbuild', async () => {
  const conditions = ['node', 'import', 'require', 'browser', 'module'];
  const config = { 'esbuild.config.js': 'export default {};' };
  const questions = questionsFor(
    { endings: ['.json', '.mjs', '.ts', '.jsx'], conditions, importer: '.js', isWhole: true },
    config,
  );
  let answers: Answer[] = [];
  await build({
    write: false,
    bundle: true,
    logLevel: 'silent',
    plugins: [
      {
        name: 'ask',
        setup: (bundler) =>
          bundler.onStart(async () => {
            const ask = async ({ importer, specifier, mode }: Question): Promise<Answer> => {
              const kind = mode === 'import' ? 'import-statement' : 'require-call';
              const { path, namespace, errors } = await bundler.resolve(specifier, {
                importer,
                resolveDir: dirname(importer),
                kind,
              });
              return errors.length > 0 || namespace !== 'file' ? null : path;
            };
            answers = await Promise.all(questions.map(ask));
          }),
      },
    ],
  });
  compare('browser', questions, answers, false);
});

test.run();
