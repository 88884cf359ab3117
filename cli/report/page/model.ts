import type { PageData, PageSite, Span, Target } from '../data.ts';
import { groupBy } from './dom.ts';

/** A function at the other end of some edges, and the first site that has one. */
export interface Neighbour {
  readonly fn: number;
  readonly site: number;
  readonly kind: string;
}

/** A package or a file. */
export interface Group {
  readonly name: string;
  /** Of the functions written in it. Top levels do not count. */
  readonly reachable: number;
  readonly total: number;
}

export interface FileGroup extends Group {
  /** Undefined for evaluated text. */
  readonly file: number | undefined;
  readonly functions: readonly number[];
}

export interface PackageGroup extends Group {
  readonly isOwn: boolean;
  readonly files: readonly FileGroup[];
}

const EVALUATED = '(evaluated text)';

const sum = (groups: readonly Group[], key: 'reachable' | 'total'): number =>
  groups.reduce((total, group) => total + group[key], 0);

/** The page's data, with the indexes that the views share. */
export class Model {
  readonly packages: readonly PackageGroup[];
  readonly #sitesIn: Map<number | null, number[]>;

  constructor(readonly data: PageData) {
    const { files, functions, sites } = data;
    this.#sitesIn = groupBy(sites.keys(), (site) => sites[site].from);
    const inFile = groupBy(functions.keys(), (fn) => functions[fn].at.at(0)?.[0]);
    const places = [...files.keys(), ...(inFile.has(undefined) ? [undefined] : [])];
    const byPackage = groupBy(places, (file) => (file === undefined ? EVALUATED : files[file].package));
    this.packages = [...byPackage]
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([name, members]) => {
        const groups = members.map((file) => this.#fileGroup(file, inFile.get(file) ?? []));
        groups.sort((a, b) => a.name.localeCompare(b.name));
        const counts = { reachable: sum(groups, 'reachable'), total: sum(groups, 'total') };
        return { name: name || 'Your code', isOwn: name === '', files: groups, ...counts };
      });
  }

  #fileGroup(file: number | undefined, functions: readonly number[]): FileGroup {
    const written = functions.map((fn) => this.data.functions[fn]).filter(({ topLevel }) => !topLevel);
    const reachable = written.filter((fn) => fn.reachable).length;
    return {
      name: file === undefined ? EVALUATED : this.shortName(file),
      file,
      functions,
      reachable,
      total: written.length,
    };
  }

  /** A file's path within its package. */
  shortName(file: number): string {
    const { name, package: dependency } = this.data.files[file];
    const folder = `node_modules/${dependency}/`;
    return name.includes(folder) ? name.slice(name.lastIndexOf(folder) + folder.length) : name;
  }

  /** A file's path without the way to its package. */
  fileName(file: number): string {
    return this.data.files[file].name.replace(/^.*node_modules\//s, '');
  }

  placeOf([file, line]: Span): string {
    return `${this.fileName(file)}:${line}`;
  }

  /** A top level is known by its file. */
  nameOf(fn: number): string {
    const { name, topLevel, at } = this.data.functions[fn];
    return topLevel && at.length > 0 ? this.fileName(at[0][0]) : name;
  }

  targetsOf(site: PageSite): readonly Target[] {
    return this.data.targets[site.to];
  }

  calleesOf(fn: number): Neighbour[] {
    const found = new Map<number, Neighbour>();
    for (const site of this.#sitesIn.get(fn) ?? []) {
      for (const { to, kind } of this.targetsOf(this.data.sites[site]))
        if (!found.has(to)) found.set(to, { fn: to, site, kind });
    }
    return [...found.values()];
  }

  /** One for each site that has an edge to it. */
  callersOf(fn: number): Neighbour[] {
    const kinds = this.data.targets.map((targets) => targets.find(({ to }) => to === fn)?.kind);
    return this.data.sites.flatMap(({ from, to }, site) =>
      from !== null && kinds[to] ? [{ fn: from, site, kind: kinds[to] }] : [],
    );
  }

  /** The sites on a shortest path to it, from the start. */
  pathTo(fn: number): number[] {
    const path: number[] = [];
    for (
      let via = this.data.functions[fn].via;
      via !== undefined;
      via = this.data.functions[this.data.sites[via].from!].via
    )
      path.push(via);
    return path.reverse();
  }
}
