import { relative, sep } from 'node:path';
import { displayPath } from '../input-error.ts';
import type { ProgramOptions } from '../program.ts';
import { TextFile, type Range } from '../source-file.ts';
import { readSourceText } from '../syntax/decode.ts';
import { parseSource, type Goal, type ParsedSource, type SourceSyntaxError } from '../syntax/parse.ts';

/** The user's files: each is read once, and listed once it has been parsed. */
export class Sources {
  readonly listed: TextFile[] = [];
  readonly #files = new Map<string, TextFile>();

  constructor(
    readonly root: string,
    private readonly parser: ProgramOptions['parser'],
  ) {}

  nameOf(path: string): string {
    return relative(this.root, path).replaceAll(sep, '/');
  }

  /** Throws an InputError if the file cannot be read. */
  file(path: string, text?: string): TextFile {
    let file = this.#files.get(path);
    if (!file)
      this.#files.set(path, (file = new TextFile(path, this.nameOf(path), text ?? readSourceText(path), 'user')));
    return file;
  }

  list(file: TextFile): void {
    if (!this.listed.includes(file)) this.listed.push(file);
  }

  /** Throws a SourceSyntaxError. */
  parse(
    file: TextFile,
    goal: Goal | 'detect',
    range: Range = file.range,
    text = file.text.slice(range.start, range.end),
  ): ParsedSource {
    const parsed = parseSource(text, { path: file.path, goal, parser: this.parser, offset: range.start });
    this.list(file);
    return parsed;
  }
}

/** `file:line:column: cause`. */
export function describeSyntaxError(file: TextFile, error: SourceSyntaxError, name = displayPath(file.path)): string {
  const { line, column } = file.position(error.offset);
  return `${name}:${line}:${column}: ${error.message}`;
}
