import { readFile, readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { createProcessor } from './processor.mjs';

const folder = process.argv[2];
const names = (await readdir(folder)).filter((name) => name.endsWith('.md')).sort();
const processor = createProcessor({
  pages: names.map((name) => basename(name, '.md')),
  base: process.env.BASE_PATH ?? '/',
  siteName: process.env.SITE_NAME ?? 'Site',
});

for (const name of names) {
  const path = join(folder, name);
  const file = await processor.process({ path, value: await readFile(path) });
  file.extname = '.html';
  console.log(file.basename, file.data.words, 'words');
  for (const message of file.messages) console.log(String(message), message.ruleId);
  console.log(String(file));
}
