// After `npm ci`: node examples/custom-sensitivity/main.js [entry]
import { fileURLToPath } from 'node:url';
import { analyze } from 'contour-analyzer';

const entry = process.argv[2] ?? fileURLToPath(new URL('events.cjs', import.meta.url));
const customSensitivity = new URL('by-name.js', import.meta.url);

const merged = await analyze(entry, { preset: 'baseline', set: ['sensitivity=fs'] });
const apart = await analyze(entry, { preset: 'baseline', set: ['sensitivity=custom'], customSensitivity });
console.log(`most callees at a site: ${merged.metrics.maxCallees} under fs, ${apart.metrics.maxCallees} by name`);
