import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { enclosingFolders, isDependency, nearestFile } from './file-system.ts';
import { unlessBroken } from './manifests.ts';
import { withReferences, type Project } from './project.ts';

/** The real path of a file that need not exist. */
export function throughLinks(path: string): string {
  const folder = enclosingFolders(path).find((each) => existsSync(each));
  return folder ? join(realpathSync(folder), path.slice(folder.length)) : path;
}

/** What the tsconfig.json files around a file say of where other files are. */
export class CompilerProjects {
  readonly #byConfig = new Map<string, readonly Project[]>();

  /** Where `paths` and `baseUrl` say to look, best first. */
  aliasesOf(specifier: string, importerPath: string): string[] {
    return this.#around(importerPath).flatMap((project) => unlessBroken(() => project.aliasesOf(specifier)) ?? []);
  }

  /** Where the source of a file that has not been built may be, still with that file's ending. */
  sourcesOf(output: string): string[] {
    const projects = [...this.#around(output), ...this.#forBuilding(output)];
    return projects.flatMap((project) => unlessBroken(() => project.sourcesOf(output)) ?? []);
  }

  /** The nearest project, then those that it refers to: a solution file keeps its settings in them. */
  #around(path: string): readonly Project[] {
    const config = isDependency(path) ? undefined : nearestFile(path, 'tsconfig.json', 'jsconfig.json');
    return config ? this.#at(config) : [];
  }

  /** A package is often built with a config of its own, such as tsconfig.build.json. */
  #forBuilding(path: string): Project[] {
    const manifest = isDependency(path) ? undefined : nearestFile(path, 'package.json');
    const names = manifest ? readdirSync(dirname(manifest)).filter((name) => /^tsconfig[.-].+\.json$/.test(name)) : [];
    return names.sort().flatMap((name) => this.#at(join(dirname(manifest!), name)));
  }

  #at(config: string): readonly Project[] {
    let projects = this.#byConfig.get(config);
    if (!projects) this.#byConfig.set(config, (projects = unlessBroken(() => withReferences(config).reverse()) ?? []));
    return projects;
  }
}
