import { readFileSync } from 'node:fs';
import YAML, { LineCounter, isScalar, parseAllDocuments, visit } from 'yaml';

const [file, version] = process.argv.slice(2);

const envTag = { tag: '!env', resolve: (name) => process.env[name] ?? '' };
const lineCounter = new LineCounter();
const documents = parseAllDocuments(readFileSync(file, 'utf8'), { customTags: [envTag], merge: true, lineCounter });

function upgrade(document) {
  visit(document, {
    Pair(key, pair) {
      if (!isScalar(pair.key)) return;
      if (pair.key.value === 'debug') return visit.REMOVE;
      if (pair.key.value === 'image') {
        pair.value.value = pair.value.value.replace(/:.*/, `:${version}`);
        pair.value.comment = ` from line ${lineCounter.linePos(pair.value.range[0]).line}`;
      }
    },
  });
  document.setIn(['metadata', 'labels', 'version'], version);
  if (document.hasIn(['services', 'web', 'ports'])) document.addIn(['services', 'web', 'ports'], 8443);
  document.set('history', document.createNode([{ version, approved: true }], { flow: true }));
}

const summary = new Map();
for (const document of documents) {
  if (document.errors.length > 0) {
    console.log(document.errors.map((error) => error.message).join('\n'));
    continue;
  }
  upgrade(document);
  console.log(document.toString({ lineWidth: 60 }));
  for (const [name, service] of Object.entries(document.toJS().services)) summary.set(name, service);
}
const text = YAML.stringify(summary, { sortMapEntries: true });
console.log(YAML.parse(text, (key, value) => (key === 'replicas' ? value * 2 : value)));
