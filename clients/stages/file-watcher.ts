import { realpathSync, statSync, watch, type FSWatcher } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError, describeFileError, displayPath } from '../../frontend/input-error.ts';
import { expandEntries } from '../../frontend/inputs/entries.ts';
import { enclosingFolders, isFolder, isInside } from '../../frontend/inputs/file-system.ts';

/** An editor saves in several steps, and a package manager writes many files. */
const QUIET_MS = 60;

/** A new file of one of these kinds may be what an import was missing, and a manifest may change what it names. */
const MAY_MATTER = /^(node_modules|[^.].*\.([cm]?[jt]s|[jt]sx|json|x?html?))$/i;

function realPathOf(path: string): string {
  try {
    return join(realpathSync(dirname(resolve(path))), basename(path));
  } catch {
    return resolve(path);
  }
}

/** Tells when the files of a program change. It watches their folders, since a file is often saved by replacing it. */
export class FileWatcher {
  readonly #paths = new Set<string>();
  readonly #ignored: ReadonlySet<string>;
  readonly #folders = new Map<string, { watcher: FSWatcher; inode: number }>();
  #since = Date.now();
  #hasChanged = false;
  #onChange = (): void => {};

  constructor(ignored: readonly string[]) {
    this.#ignored = new Set(ignored.map(realPathOf));
  }

  /** Throws an InputError if the entries cannot be found. */
  addEntries(entries: readonly string[]): void {
    const { root, paths } = expandEntries(entries);
    this.add(paths);
    this.#watch(root);
  }

  add(paths: readonly string[]): void {
    for (const path of paths.map(realPathOf)) {
      if (this.#paths.has(path)) continue;
      this.#paths.add(path);
      this.#watchFolderOf(path);
      // It may have changed after it was read, and before anything watched it.
      const changed = statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0;
      if (changed > this.#since && changed <= Date.now()) this.#hasChanged = true;
    }
  }

  /** From now on, a change counts. */
  reset(): void {
    this.#hasChanged = false;
    this.#since = Date.now();
    // A folder may have been removed, or replaced by another.
    for (const [folder, { watcher, inode }] of this.#folders) {
      if (statSync(folder, { throwIfNoEntry: false })?.ino === inode) continue;
      watcher.close();
      this.#folders.delete(folder);
    }
    for (const path of this.#paths) this.#watchFolderOf(path);
  }

  /** Resolves once there has been a change since `reset` and things are quiet again, or the signal has fired. */
  change(signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolveChange) => {
      let timer: NodeJS.Timeout | undefined;
      const finish = (): void => {
        clearTimeout(timer);
        this.#onChange = (): void => {};
        signal?.removeEventListener('abort', finish);
        resolveChange();
      };
      this.#onChange = (): void => {
        clearTimeout(timer);
        timer = setTimeout(finish, QUIET_MS);
      };
      signal?.addEventListener('abort', finish);
      if (signal?.aborted) finish();
      else if (this.#hasChanged) this.#onChange();
    });
  }

  close(): void {
    for (const { watcher } of this.#folders.values()) watcher.close();
  }

  #watchFolderOf(path: string): void {
    if (!this.#folders.has(dirname(path))) this.#watch(enclosingFolders(path).find(isFolder)!);
  }

  #watch(folder: string): void {
    if (this.#folders.has(folder)) return;
    try {
      const watcher = watch(folder, (_event, name) => this.#hear(folder, name ?? ''));
      watcher.on('error', () => this.#hear(folder, ''));
      this.#folders.set(folder, { watcher, inode: statSync(folder).ino });
    } catch (error) {
      throw new InputError(`cannot watch ${displayPath(folder)}: ${describeFileError(error)}`);
    }
  }

  #hear(folder: string, name: string): void {
    const path = join(folder, name);
    if (this.#ignored.has(path)) return;
    const leadsToFile = (): boolean => [...this.#paths].some((known) => isInside(known, path));
    if (!MAY_MATTER.test(name) && !leadsToFile()) return;
    this.#hasChanged = true;
    this.#onChange();
  }
}
