import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { COMPARISON_FORMATS, RESULT_FORMATS } from '../../cli/formats/names.ts';
import { packagePath } from '../../frontend/package-root.ts';
import * as api from '../../index.ts';

const read = (page: string): string => readFileSync(packagePath(page), 'utf8');

const unmentioned = (page: string, names: readonly string[]): string[] =>
  names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(read(page)));

test('the docs name every export, preset and format', () => {
  assert.equal(unmentioned('docs/api.md', Object.keys(api)), []);
  assert.equal(unmentioned('docs/presets.md', api.PRESETS), []);
  assert.equal(unmentioned('docs/output.md', [...RESULT_FORMATS, ...COMPARISON_FORMATS]), []);
});

test('every link in the docs leads somewhere, and the README lists every page', () => {
  const pages = readdirSync(packagePath('docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));
  const anchorsOf = (page: string): string[] =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = ['README.md', ...pages].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(packagePath(target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  assert.equal(broken, []);
  assert.equal(
    pages.filter((page) => !read('README.md').includes(`(${page})`)),
    [],
  );
});

test.run();
