import { realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, displayPath } from '../../frontend/input-error.ts';
import { isPage } from '../../frontend/inputs/entries.ts';
import { enclosingFolders, isFile } from '../../frontend/inputs/file-system.ts';
import { isJsonObject, type JsonObject } from '../../frontend/syntax/json.ts';
import { ForeignRecording } from '../../frontend/tracing/trace-file.ts';
import { Texts, type Reference, type Span } from './reference.ts';

type Numbers = [file: number, line: number, column: number, endLine: number, endColumn: number];

export const isJellyData = (data: unknown): data is JsonObject =>
  isJsonObject(data) && ['files', 'functions', 'calls', 'call2fun'].every((key) => key in data);

/** Reads one call graph in Jelly's format. It has no hashes, so all that can be checked is that its ranges fit. */
class JellyGraph {
  readonly #texts = new Texts();
  readonly #paths: string[];
  readonly #shift: number;

  constructor(
    private readonly data: JsonObject,
    private readonly source: string,
    entries: readonly string[],
  ) {
    this.#paths = this.#locateFiles(entries);
    // Older versions count columns from 0.
    const all = [...this.#ranges('functions').values(), ...this.#ranges('calls').values()];
    this.#shift = all.some(([, , column]) => column === 0) ? 1 : 0;
  }

  reference(): Reference {
    const [functions, calls] = [this.#spans('functions'), this.#spans('calls')];
    const edges = this.#pairs('call2fun', calls, functions).map(([site, callee]) => ({ site, callee }));
    const called = this.#pairs('fun2fun', functions, functions).map(([, callee]) => callee);
    return {
      source: this.source,
      sites: edges.map(({ site }) => site),
      edges,
      functions: [...called, ...edges.map(({ callee }) => callee)],
      causes: [],
      isForeignFormat: true,
      isWider: false,
    };
  }

  #fault(what: string): InputError {
    return new InputError(`${displayPath(this.source)}: not a call graph in Jelly's format: ${what}`);
  }

  /** Names are relative to a folder that the graph does not give. It is the one from which most of them can be found. */
  #locateFiles(entries: readonly string[]): string[] {
    const { files } = this.data;
    if (!Array.isArray(files) || !files.every((name) => typeof name === 'string'))
      throw this.#fault('files is not a list of names');
    const roots = new Set([...enclosingFolders(entries[0]), resolve('.'), ...enclosingFolders(this.source)]);
    const [found] = [...roots]
      .map((root) => files.map((name) => resolve(root, name)))
      .sort((a, b) => b.filter(isFile).length - a.filter(isFile).length);
    const paths = found.map((path) => (isFile(path) ? realpathSync(path) : path));
    // Jelly reads the scripts of a page, but not the page.
    if (!entries.some((entry) => paths.includes(entry) || (isPage(entry) && paths.some(isFile)))) {
      throw new ForeignRecording(
        `${displayPath(this.source)}: the call graph is of another program: it does not have ${displayPath(entries[0])}`,
      );
    }
    const gone = paths.find((path) => !isFile(path));
    if (gone !== undefined)
      throw new InputError(`${displayPath(this.source)}: the call graph is stale: ${displayPath(gone)} is gone`);
    return paths;
  }

  #ranges(key: 'functions' | 'calls'): Map<string, Numbers> {
    const ranges = this.data[key];
    if (typeof ranges !== 'object' || ranges === null) throw this.#fault(`${key} is not a table of ranges`);
    return new Map(
      Object.entries(ranges).map(([index, range]): [string, Numbers] => {
        const numbers =
          typeof range === 'string' && /^\d+(:\d+){4}$/.test(range) ? range.split(':').map(Number) : undefined;
        if (numbers && numbers[0] < this.#paths.length) return [index, numbers as Numbers];
        throw this.#fault(`${key} has ${JSON.stringify(range)}, which is no range in one of its files`);
      }),
    );
  }

  #spans(key: 'functions' | 'calls'): Map<string, Span> {
    const spans = [...this.#ranges(key)].map(([index, [file, line, column, endLine, endColumn]]): [string, Span] => {
      const path = this.#paths[file];
      const { length } = this.#texts.textOf(path);
      const start = this.#texts.offsetOf(path, line, column + this.#shift);
      // Tools differ on where a file's top level ends.
      const end = Math.min(this.#texts.offsetOf(path, endLine, endColumn + this.#shift) || length, length);
      if (start <= end) return [index, { path, start, end }];
      throw new InputError(
        `${displayPath(this.source)}: the call graph is stale: ${displayPath(path)} has no ${line}:${column}`,
      );
    });
    return new Map(spans);
  }

  #pairs(key: string, from: ReadonlyMap<string, Span>, to: ReadonlyMap<string, Span>): [Span, Span][] {
    const pairs = this.data[key] ?? [];
    if (!Array.isArray(pairs)) throw this.#fault(`${key} is not a list`);
    return pairs.map((pair: unknown) => {
      const [first, second] = Array.isArray(pair) ? [from.get(String(pair[0])), to.get(String(pair[1]))] : [];
      if (first && second) return [first, second];
      throw this.#fault(`${key} has ${JSON.stringify(pair)}, which is no pair of its indices`);
    });
  }
}

export const referenceOfJelly = (data: JsonObject, source: string, entries: readonly string[]): Reference =>
  new JellyGraph(data, source, entries).reference();
