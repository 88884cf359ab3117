import { readFileSync, readdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { InputError } from '../../frontend/input-error.ts';
import { isFolder } from '../../frontend/inputs/file-system.ts';

export interface Test {
  /** Its path below `test/`, with forward slashes. */
  readonly name: string;
  readonly text: string;
  readonly flags: readonly string[];
  readonly features: readonly string[];
  /** The harness files that run before it. */
  readonly includes: readonly string[];
  /** The error that it has to end with. */
  readonly negative: { readonly phase: string; readonly type: string } | undefined;
}

const FOLDERS = ['language', 'built-ins'];
const UNICODE_TABLES = /\/(property-escapes\/generated|unicodeSets\/generated|CharacterClassEscapes)\//;
const HOST_HARNESS = ['atomicsHelper.js', 'detachArrayBuffer.js'];

export const isFixture = (name: string): boolean => name.includes('_FIXTURE');

export function listTests(checkout: string): string[] {
  for (const folder of ['harness', ...FOLDERS.map((name) => `test/${name}`)]) {
    if (!isFolder(join(checkout, folder)))
      throw new InputError(`${checkout}: not a test262 checkout; it has no ${folder}/`);
  }
  return FOLDERS.flatMap((folder) =>
    readdirSync(join(checkout, 'test', folder), { recursive: true, encoding: 'utf8' })
      .filter((path) => path.endsWith('.js') && !isFixture(path))
      .map((path) => `${folder}/${path.replaceAll(sep, '/')}`),
  ).sort();
}

export const readTest = (checkout: string, name: string): Test =>
  parseTest(name, readFileSync(join(checkout, 'test', name), 'utf8'));

/** The front matter is YAML, but the keys that matter only ever hold words and lists of words. */
export function parseTest(name: string, text: string): Test {
  const header = /\/\*---(.*?)---\*\//s.exec(text)?.[1].replace(/\r\n?/g, '\n') ?? '';
  const valueOf = (key: string): string => new RegExp(`^ ?${key}:(.*(\\n( +|-).*)*)`, 'm').exec(header)?.[1] ?? '';
  const listOf = (key: string): string[] => valueOf(key).match(/\w[\w./-]*/g) ?? [];
  const [phase, type] = [/phase: *(\w+)/, /type: *(\w+)/].map((field) => field.exec(valueOf('negative'))?.[1]);
  const flags = listOf('flags');
  return {
    name,
    text,
    flags,
    features: listOf('features'),
    includes: flags.includes('raw') ? [] : [...new Set(['assert.js', 'sta.js', ...listOf('includes')])],
    negative: phase && type ? { phase, type } : undefined,
  };
}

/** Why the test says nothing about the analysis, if that is so. */
export function reasonToLeaveOut({ name, text, features, includes, negative }: Test): string | undefined {
  if (negative && negative.phase !== 'runtime') return 'negative syntax';
  if ([name, ...features].some((word) => /Atomics|SharedArrayBuffer/.test(word))) return 'shared memory';
  if (text.includes('$262') || includes.some((file) => HOST_HARNESS.includes(file))) return '$262';
  return UNICODE_TABLES.test(name) ? 'Unicode tables' : undefined;
}
