// A step of the build, so that the installed package needs no bundler.
import { writeFileSync } from 'node:fs';
import { ASSETS, builtPath, bundle, type Asset } from './assets.ts';

for (const name of Object.keys(ASSETS) as Asset[]) writeFileSync(builtPath(name), bundle(name));
