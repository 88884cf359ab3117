import { readdirSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { packagePath } from '../../frontend/package-root.ts';
import type { Host } from '../../frontend/program.ts';
import type { ObjectTemplate, PropertyTemplate } from '../templates.ts';
import { builtinShape } from './surface-format.ts';
import { Surface, templateOf } from './surface.ts';

export interface HostModels {
  /** The hand-written model files. */
  readonly files: string[];
  /** The generated surface, and its text. */
  readonly generated?: Uint8Array;
  template(name: string): ObjectTemplate | undefined;
  readonly globals: ReadonlyMap<string, PropertyTemplate>;
  readonly globalPrototype?: string;
}

export function hostModels(host: Host): HostModels {
  switch (host) {
    case 'none':
      return { files: modelFiles('host', 'host/bare'), template: () => undefined, globals: new Map() };
    case 'node':
      return nodeModels();
    case 'browser':
      return browserModels();
    case 'extension':
      return extensionModels();
  }
}

function browserModels(): HostModels {
  const surface = new Surface('browser');
  return {
    files: modelFiles('host', 'host/web', 'browser'),
    template: (name) => surface.template(name),
    globals: surface.globals(),
    generated: surface.bytes,
    globalPrototype: 'Window.prototype',
  };
}

function extensionModels(): HostModels {
  const [page, apis] = [browserModels(), new Surface('extension')];
  return {
    ...page,
    files: [...page.files, ...modelFiles('browser/extension')],
    template: (name) => page.template(name) ?? apis.template(name),
    generated: Buffer.concat([page.generated!, apis.bytes]),
  };
}

export const nodeModelFiles = (): string[] => modelFiles('host', 'host/web', 'node');

function nodeModels(): HostModels {
  const surface = new Surface('node');
  return {
    files: nodeModelFiles(),
    template: (name) => surface.template(name) ?? undeclaredModule(name),
    globals: surface.globals(),
    generated: surface.bytes,
  };
}

const NEWER_MODULES = new Set(['node:sqlite']);

/** A core module that has no declarations, such as `node:_http_agent`, is unknown code. */
const undeclaredModule = (name: string): ObjectTemplate | undefined =>
  name.startsWith('node:') && (isBuiltin(name) || NEWER_MODULES.has(name))
    ? templateOf(name, { prototype: [builtinShape('unknownObject')] })
    : undefined;

function modelFiles(...folders: string[]): string[] {
  return folders.flatMap((folder) => {
    const path = packagePath('models', folder);
    const names = readdirSync(path).filter((name) => name.endsWith('.js'));
    return names.sort().map((name) => join(path, name));
  });
}
