import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export type Files = Record<string, string | Uint8Array>;

const parent = realpathSync(mkdtempSync(join(tmpdir(), 'contour-test-')));
process.on('exit', () => rmSync(parent, { recursive: true, force: true }));

/** Writes the files to a fresh folder, which lasts until the tests end, and returns its path. */
export function workspace(files: Files): string {
  const folder = mkdtempSync(join(parent, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
