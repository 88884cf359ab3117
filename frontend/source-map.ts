import { dirname, posix, relative, resolve, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as TraceMapping from '@jridgewell/trace-mapping';
import { InputError } from './input-error.ts';
import { isDependency, nearestFile } from './inputs/file-system.ts';
import { percentDecoded } from './inputs/urls.ts';
import type { Position } from './ir/sites.ts';
import { lazyRequire } from './lazy-require.ts';
import { readDataText, readSourceText } from './syntax/decode.ts';

/** A range in a file from which code was compiled. The file is relative to the program's root. */
export interface OriginalRange extends Position {
  readonly file: string;
  readonly endLine: number;
  readonly endColumn: number;
}

/** The compiled file. */
interface Generated {
  readonly path: string;
  readonly name: string;
  readonly text: string;
}

const traceMapping = (): typeof TraceMapping => lazyRequire('@jridgewell/trace-mapping') as typeof TraceMapping;

const MARK = 'sourceMappingURL=';

/** A map may name any file, and a report would show it. */
const SOURCE_FILE = /\.([cm]?[jt]s|[jt]sx|vue|svelte|coffee)$/i;

/** The URL in the comment that ends the file. One that code follows is part of a string, or of a bundled file. */
function mapUrlOf(text: string): string | undefined {
  const start = text.lastIndexOf(MARK);
  if (start < 0 || !/\/[/*][#@] ?$/.test(text.slice(Math.max(0, start - 4), start))) return undefined;
  const [comment, ...rest] = text.slice(start + MARK.length).split(/\r\n?|\n/);
  if (!rest.every((line) => /^\s*(\/\/|$)/.test(line)) || /["`]/.test(comment)) return undefined;
  return comment.replace(/\*\/\s*$/, '').trim();
}

/** The map's text, and the path that its sources are relative to. */
function loadMap(url: string, generatedPath: string): [text: string, path: string] {
  if (url.startsWith('data:')) {
    const comma = url.indexOf(',');
    const data = url.slice(comma + 1);
    const isBase64 = url.slice(0, comma).endsWith(';base64');
    return [isBase64 ? Buffer.from(data, 'base64').toString() : decodeURIComponent(data), generatedPath];
  }
  const location = new URL(url, pathToFileURL(generatedPath));
  if (location.protocol !== 'file:' || location.host !== '') throw new InputError('it is remote, and is never fetched');
  const path = fileURLToPath(location);
  return [readDataText(path), path];
}

/** What a bundler puts before a path from the project's folder: its scheme, and the name of the package. */
const BUNDLER_PREFIX = /^[a-z][a-z\d+.-]+:\/\/(@[^/]+\/)?[^/]*\/+(\[project\]\/)?/i;

/** The sources that a bundler makes up. */
const MADE_UP = /^(\0|\(?webpack\)?\/|external |ignored\||\[turbopack\])/;

/** Undefined for one that is no file. Loaders may stand before it, and a query behind it. */
function sourcePath(
  source: string | null,
  root: string | undefined,
  mapPath: string,
  project: string,
): string | undefined {
  if (!source) return undefined;
  const url = root && !/^[a-z][a-z\d+.-]*:/i.test(source) ? `${root.replace(/\/?$/, '/')}${source}` : source;
  if (url.startsWith('file:///')) return fileURLToPath(url);
  const local = url.replace(BUNDLER_PREFIX, '');
  if (MADE_UP.test(local)) return undefined;
  const path = local
    .replace(/.*!(?=\.\.?\/)/s, '')
    .replace(/\?.*/s, '')
    .replaceAll('\\', '/');
  return resolve(local === url ? dirname(mapPath) : project, percentDecoded(path));
}

/** Leads from places in a compiled file back to its sources. */
export class SourceMap {
  readonly #map: TraceMapping.TraceMap;
  /** Undefined for a source that is no file, or that is the bundler's own. */
  readonly #paths: (string | undefined)[];
  /** Relative to the program's root. */
  readonly sources: readonly string[];

  constructor(url: string, { path, name }: Generated) {
    const [text, mapPath] = loadMap(url, path);
    const { AnyMap, decodedMappings } = traceMapping();
    // A server may put this line in front, to keep the map from running as a script.
    this.#map = new AnyMap(text.replace(/^\)\]\}'.*/, ''));
    decodedMappings(this.#map);
    const project = dirname(nearestFile(path, 'package.json') ?? path);
    const { sources, sourceRoot, ignoreList = [] } = this.#map;
    this.#paths = sources.map((source, index) => {
      const found = sourcePath(source, sourceRoot, mapPath, project);
      // Dependencies are on that list too, and their names tell which package a function is from.
      return found && ignoreList.includes(index) && !isDependency(found) ? undefined : found;
    });
    this.sources = this.#paths.map((each) =>
      each === undefined ? '' : posix.join(name, relative(path, each).replaceAll(sep, '/')),
    );
  }

  /** Undefined for code that the compiler added. If the end is not mapped, the range is empty. */
  original(start: Position, end: Position): OriginalRange | undefined {
    const first = this.#segment(start);
    if (!first) return undefined;
    const [, source, line, column] = first;
    const last = this.#segment({ line: end.line, column: Math.max(1, end.column - 1) });
    const follows = last?.[1] === source && (last[2] - line || last[3] - column) >= 0;
    const [endLine, endColumn] = follows ? [last[2] + 1, last[3] + end.column - last[0]] : [line + 1, column + 1];
    return { file: this.sources[source], line: line + 1, column: column + 1, endLine, endColumn };
  }

  /** What the identifier that starts here was called. */
  nameAt(position: Position): string | undefined {
    const segment = this.#segment(position);
    const name: unknown = segment?.length === 5 && segment[0] === position.column - 1 && this.#map.names[segment[4]];
    return typeof name === 'string' && name !== '' ? name : undefined;
  }

  /** The text of one of `sources`, from the map or else from its file. */
  textOf(index: number): string | undefined {
    const embedded: unknown = this.#map.sourcesContent?.[index];
    if (typeof embedded === 'string') return embedded.replace(/^\ufeff/, '');
    try {
      const path = this.#paths[index];
      return path && SOURCE_FILE.test(path) ? readSourceText(path) : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  #segment({ line, column }: Position): readonly number[] | undefined {
    const segment = traceMapping().traceSegment(this.#map, line - 1, column - 1);
    const isValid = segment && segment.length > 1 && segment.every((n) => Number.isSafeInteger(n) && n >= 0);
    return isValid && this.#paths[segment[1]!] !== undefined ? segment : undefined;
  }
}

/** A file's map, or why the one that it names cannot be used. Undefined if it names none. */
export function readSourceMap(file: Generated): SourceMap | { problem: string } | undefined {
  const url = mapUrlOf(file.text);
  if (!url) return undefined;
  try {
    return new SourceMap(url, file);
  } catch (error) {
    // The library takes a map's shape on trust, so a damaged one may raise any error.
    return { problem: error instanceof InputError ? error.message : 'it is not a valid source map' };
  }
}
