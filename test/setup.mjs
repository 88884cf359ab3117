// Makes a fresh clone ready for its tests. Plain JavaScript, since tsx may not be installed yet.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const run = (command) => execSync(command, { stdio: 'inherit' });

function lastChange(folder) {
  if (!existsSync(folder)) return 0;
  const names = readdirSync(folder, { recursive: true });
  return Math.max(0, ...names.map((name) => statSync(join(folder, name)).mtimeMs));
}

if (!existsSync('node_modules/tsx')) run('npm ci --include=dev --ignore-scripts');
if (lastChange('models/generated') < lastChange('models/generator')) run('npx tsx models/generator/main.ts');
