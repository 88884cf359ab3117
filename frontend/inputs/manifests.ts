import { dirname } from 'node:path';
import { InputError } from '../input-error.ts';
import { JsonFile, isJsonObject, type JsonObject } from '../syntax/json.ts';
import { nearestFile } from './file-system.ts';

/** A broken package.json or tsconfig.json that merely lies near a file says nothing about it. */
export function unlessBroken<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function readManifest(path: string): JsonObject {
  const value = unlessBroken(() => new JsonFile(path).value);
  return isJsonObject(value) ? value : {};
}

export interface Manifest {
  /** Undefined if there is no package.json. */
  readonly folder: string | undefined;
  readonly fields: JsonObject;
}

/** The package.json that governs each file. */
export class Manifests {
  readonly #byFolder = new Map<string, Manifest>();

  of(path: string): Manifest {
    let manifest = this.#byFolder.get(dirname(path));
    if (manifest) return manifest;
    const file = nearestFile(path, 'package.json');
    manifest = { folder: file && dirname(file), fields: file ? readManifest(file) : {} };
    this.#byFolder.set(dirname(path), manifest);
    return manifest;
  }
}
