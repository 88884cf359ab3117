import { createReadStream } from 'node:fs';
import { readFile, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { PassThrough } from 'node:stream';
import JSZip from 'jszip';

const folder = process.argv[2];
const date = new Date(process.env.BACKUP_DATE);

async function pack() {
  const zip = new JSZip();
  const documents = zip.folder('documents');
  const names = (await readdir(folder)).sort();
  for (const name of names) {
    const path = join(folder, name);
    documents.file(name, name.endsWith('.log') ? createReadStream(path) : await readFile(path), { date });
  }
  zip.file('index.json', JSON.stringify(names), { date, comment: 'Übersicht', compression: 'STORE' });
  zip.file('icons/dot.bin', 'AAECAwQ=', { base64: true, date, unixPermissions: '644' });
  const options = { type: 'nodebuffer', compression: 'DEFLATE', compressionOptions: { level: 6 }, platform: 'UNIX' };
  return zip.generateAsync(options, ({ percent }) => percent === 100 && console.log('packed'));
}

const restored = await JSZip.loadAsync(await pack(), { checkCRC32: true });
restored.forEach((path, entry) => console.log(path, entry.dir, entry.comment));
for (const name of JSON.parse(await restored.file('index.json').async('string'))) {
  console.log(name, (await restored.folder('documents').file(name).async('uint8array')).length);
}

for (const { name } of restored.file(/\.log$/)) restored.remove(name);
console.log(await restored.filter((path) => path.endsWith('.bin'))[0].async('base64'));
const slim = await buffer(restored.generateNodeStream({ streamFiles: true }).pipe(new PassThrough()));
console.log(slim.length);
await JSZip.loadAsync(slim.subarray(0, 100)).catch((error) => console.log(error.message));
