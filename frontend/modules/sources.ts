import { relative, sep } from 'node:path';
import { displayPath } from '../input-error.ts';
import { NestingError, checkFileCount } from '../limits.ts';
import type { ProgramOptions } from '../program.ts';
import { TextFile, type Range } from '../source-file.ts';
import { readSourceText } from '../syntax/decode.ts';
import { parseSource, type Goal, type ParsedSource, type SourceSyntaxError } from '../syntax/parse.ts';

/** The user's files: each is read once, and listed once it has been parsed. */
export class Sources {
  readonly listed: TextFile[] = [];
  readonly #isListed = new Set<TextFile>();
  /** By path. */
  readonly files = new Map<string, TextFile>();
  /** The paths that have been asked for in vain. */
  readonly unreadable = new Set<string>();

  constructor(
    readonly root: string,
    private readonly parser: ProgramOptions['parser'],
  ) {}

  nameOf(path: string): string {
    return relative(this.root, path).replaceAll(sep, '/');
  }

  /** Throws an InputError if the file cannot be read. */
  file(path: string, read: (path: string) => string = readSourceText): TextFile {
    const known = this.files.get(path);
    if (known) return known;
    this.unreadable.add(path);
    const file = new TextFile(path, this.nameOf(path), read(path), 'user');
    this.unreadable.delete(path);
    this.files.set(path, file);
    return file;
  }

  list(file: TextFile): void {
    if (this.#isListed.has(file)) return;
    this.#isListed.add(file);
    checkFileCount(this.listed.push(file));
  }

  /** Throws a SourceSyntaxError. */
  parse(
    file: TextFile,
    goal: Goal | 'detect',
    range: Range = file.range,
    text = file.text.slice(range.start, range.end),
  ): ParsedSource {
    try {
      const parsed = parseSource(text, { path: file.path, goal, parser: this.parser, offset: range.start });
      this.list(file);
      return parsed;
    } catch (error) {
      throw error instanceof RangeError && /call stack/.test(error.message) ? new NestingError(file.name) : error;
    }
  }
}

/** `file:line:column: cause`. */
export function describeSyntaxError(file: TextFile, error: SourceSyntaxError, name = displayPath(file.path)): string {
  const { line, column } = file.position(error.offset);
  return `${name}:${line}:${column}: ${error.message}`;
}

/** Why a file could not be read, without its path, which would tie a result to one machine. */
export const whyUnreadable = ({ cause }: Error): string => (typeof cause === 'string' ? cause : 'it cannot be read');
