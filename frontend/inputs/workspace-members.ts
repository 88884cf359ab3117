import { dirname, join } from 'node:path';
import { workspaceMembers, workspaceRoot } from '../projects/workspaces.ts';
import { isDependency, isFile, nearestFile } from './file-system.ts';
import { readManifest } from './manifests.ts';

/** The packages of a workspace that has not been installed, and so has no links to them. */
export class WorkspaceMembers {
  /** By the package.json of an importer, those of its workspace by their names. */
  readonly #manifests = new Map<string, ReadonlyMap<string, string>>();

  /** How the member's own package.json would ask for what the specifier names. */
  requestFor(specifier: string, importerPath: string): { request: string; from: string } | undefined {
    const own = isDependency(importerPath) ? undefined : nearestFile(importerPath, 'package.json');
    const [, name, rest] = /^((?:@[^/]+\/)?[^/]*)(.*)$/s.exec(specifier)!;
    const from = own && this.#membersAround(own).get(name);
    // Only a package with `exports` can refer to itself by its name.
    return from ? { request: readManifest(from).exports ? specifier : `.${rest || '/'}`, from } : undefined;
  }

  #membersAround(manifest: string): ReadonlyMap<string, string> {
    let members = this.#manifests.get(manifest);
    if (members) return members;
    const paths = workspaceMembers(workspaceRoot(dirname(manifest))).map((folder) => join(folder, 'package.json'));
    members = new Map(paths.filter(isFile).map((path) => [String(readManifest(path).name), path]));
    this.#manifests.set(manifest, members);
    return members;
  }
}
