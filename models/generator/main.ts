import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { packagePath } from '../../frontend/package-root.ts';
import { surfaceSegments, surfaceText, type SurfaceObjects, type SurfaceName } from '../host/surface-format.ts';
import { generateBrowser } from './browser.ts';
import { generateExtension } from './extension.ts';
import { generateNode } from './node.ts';

function write(name: SurfaceName, surface: SurfaceObjects): void {
  const path = packagePath(...surfaceSegments(name));
  mkdirSync(dirname(path), { recursive: true });
  // An analysis that runs meanwhile must not read half a file.
  const draft = `${path}.${process.pid}`;
  writeFileSync(draft, surfaceText(surface));
  renameSync(draft, path);
  console.error(`${name}: ${surface.size} built-ins`);
}

const browser = generateBrowser();
write('browser', browser);
write('extension', generateExtension(browser));
write('node', generateNode());
