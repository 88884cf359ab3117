import { resolve } from 'node:path';
import { packageFinder } from '../../clients/places.ts';
import type { Location, Result, ResultFile } from '../../clients/result-schema.ts';
import { InputError } from '../../frontend/input-error.ts';
import { isPage } from '../../frontend/inputs/entries.ts';
import { readPage } from '../../frontend/inputs/page.ts';
import { TextFile } from '../../frontend/source-file.ts';
import { readSourceText } from '../../frontend/syntax/decode.ts';
import type { PageFile, Span, Spans } from './data.ts';

const spanOf = (file: number, { line, column, endLine, endColumn }: Location): Span => [
  file,
  line,
  column,
  endLine,
  endColumn,
];

/** The texts that a page shows: the result's files, read again, and the originals that its places lead to. */
export class Documents {
  readonly files: PageFile[] = [];
  readonly texts: string[] = [];
  readonly #indices = new Map<string, number>();
  /** Undefined for an original whose text is not to be had. */
  readonly #originals = new Map<string, number | undefined>();
  readonly #compiled = new Map<string, TextFile>();
  readonly #encodings = new Map<string, () => string | undefined>();
  readonly #packageAt: (location: Location) => string | undefined;

  constructor(private readonly result: Result) {
    this.#packageAt = packageFinder(result);
    // A page tells the encoding of its scripts.
    for (const file of result.files.toSorted((a, b) => Number(isPage(b.name)) - Number(isPage(a.name))))
      this.#add(file);
  }

  spansOf(location: Location | null): Spans {
    const index = location && this.#indices.get(location.file);
    if (index === null || index === undefined) return [];
    const original = this.#originalOf(location!);
    const compiled = spanOf(index, location!);
    return original === undefined ? [compiled] : [spanOf(original, location!.original!), compiled];
  }

  #push(file: PageFile, text: string): number {
    this.texts.push(text);
    return this.files.push(file) - 1;
  }

  #add({ name, endLine, endColumn, package: dependency = '' }: ResultFile): void {
    const path = resolve(this.result.root, name);
    const text = this.#read(path);
    const file = new TextFile(path, name, text ?? '', 'user');
    const end = file.position(file.text.length);
    const isSame = text !== undefined && end.line === endLine && end.column === endColumn;
    if (isSame) this.#compiled.set(name, file);
    const missing = text === undefined ? 'could not be read' : 'has changed since it was analyzed';
    this.#indices.set(name, this.#push({ name, package: dependency, ...(!isSame && { missing }) }, isSame ? text : ''));
  }

  #read(path: string): string | undefined {
    try {
      if (!isPage(path)) return readSourceText(path, this.#encodings.get(path));
      const { text, scripts, legacyEncoding } = readPage(path, this.result.config.urls);
      for (const script of scripts) {
        if (script.kind === 'file') this.#encodings.set(script.path, () => script.charset ?? legacyEncoding());
      }
      return text;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  #originalOf(location: Location): number | undefined {
    const name = location.original?.file;
    if (name === undefined) return undefined;
    if (!this.#originals.has(name)) {
      const map = this.#compiled.get(location.file)?.sourceMap;
      const text = map?.sources.includes(name) ? map.textOf(map.sources.indexOf(name)) : undefined;
      const file = { name, package: this.#packageAt(location) ?? '' };
      this.#originals.set(name, text === undefined ? undefined : this.#push(file, text));
    }
    return this.#originals.get(name);
  }
}
