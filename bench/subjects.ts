import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const benchPath = (...segments: string[]): string =>
  join(fileURLToPath(new URL('.', import.meta.url)), ...segments);

export interface Subject {
  readonly name: string;
  /** Holds all of the subject's code. */
  readonly folder: string;
  readonly entry: string;
  /** What Jelly is given, since it reads no pages. */
  readonly scripts: readonly string[];
}

function script(name: string): Subject {
  const entry = benchPath('subjects', `${name}.js`);
  return { name, folder: benchPath(), entry, scripts: [entry] };
}

export const SUBJECTS: readonly Subject[] = [
  script('kernel'),
  {
    name: 'jquery',
    folder: benchPath(),
    entry: benchPath('subjects/page/index.html'),
    scripts: [benchPath('node_modules/jquery/dist/jquery.js'), benchPath('subjects/page/tabs.js')],
  },
  script('underscore'),
  script('lodash'),
  script('semver'),
  script('commander'),
];

/** A program of so many copies of lodash, each with a copy of its driver. */
export function scaledLodash(copies: number, parent: string): Subject {
  const folder = join(parent, `lodash-${copies}`);
  const parts = Array.from({ length: copies }, (_, index) => `part${index}`);
  for (const part of parts) {
    const library = join(folder, part, 'node_modules/lodash');
    mkdirSync(library, { recursive: true });
    copyFileSync(benchPath('node_modules/lodash/lodash.js'), join(library, 'index.js'));
    copyFileSync(benchPath('subjects/lodash.js'), join(folder, part, 'index.js'));
  }
  const entry = join(folder, 'main.js');
  writeFileSync(entry, parts.map((part) => `require('./${part}');\n`).join(''));
  return { name: `lodash x${copies}`, folder, entry, scripts: [entry] };
}
