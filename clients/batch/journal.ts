import { randomUUID } from 'node:crypto';
import { appendFileSync, existsSync, readFileSync, truncateSync } from 'node:fs';
import { InputError, describeFileError, displayPath } from '../../frontend/input-error.ts';
import { isJsonObject, type JsonObject } from '../../frontend/syntax/json.ts';
import type { BatchRow } from './rows.ts';

const FORMAT = 'contour-batch-journal';
const FORMAT_VERSION = 1;
const NEWLINE = 10;

type Entry =
  | { readonly kind: 'row'; readonly key: string; readonly row: BatchRow }
  /** A job that has started and has neither stopped nor given a row was running when the process died. */
  | { readonly kind: 'started' | 'stopped'; readonly key: string };

function parseLine(line: string): JsonObject | undefined {
  try {
    const value: unknown = JSON.parse(line);
    return isJsonObject(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function isEntry(value: JsonObject | undefined): value is JsonObject & Entry {
  if (typeof value?.key !== 'string') return false;
  if (value.kind === 'row') return isJsonObject(value.row) && typeof value.row.status === 'string';
  return value.kind === 'started' || value.kind === 'stopped';
}

/** What a batch has done so far. With a file, it outlives the process: a line is appended for each event. */
export class Journal {
  /** Tells the batch's jobs from those of others in a queue. */
  readonly id: string;
  /** By key. */
  readonly rows = new Map<string, BatchRow>();
  readonly #deaths = new Map<string, number>();

  /** Throws an InputError, and leaves the file alone, if that is no journal. */
  constructor(
    private readonly path: string | undefined,
    restart = false,
  ) {
    const known =
      path !== undefined && existsSync(path) ? this.#onFile('read', () => this.#read(path, restart)) : undefined;
    this.id = known ?? randomUUID();
    if (known === undefined) this.#append({ format: FORMAT, formatVersion: FORMAT_VERSION, id: this.id });
  }

  /** How often the process has died while it ran the job. */
  deathsOf(key: string): number {
    return this.#deaths.get(key) ?? 0;
  }

  add(entry: Entry): void {
    this.#append(entry);
    this.#apply(entry);
  }

  #apply(entry: Entry): void {
    if (entry.kind === 'row') this.rows.set(entry.key, entry.row);
    else this.#deaths.set(entry.key, this.deathsOf(entry.key) + (entry.kind === 'started' ? 1 : -1));
  }

  /** Gives the id, unless the file is empty or is emptied now. */
  #read(path: string, restart: boolean): string | undefined {
    const bytes = readFileSync(path);
    if (bytes.length === 0) return undefined;
    const whole = bytes.lastIndexOf(NEWLINE) + 1;
    const [header, ...entries] = bytes.toString('utf8', 0, whole).split('\n').map(parseLine);
    if (header?.format !== FORMAT || typeof header.id !== 'string') {
      throw new InputError(`${displayPath(path)}: not the journal of a batch; move it away`);
    }
    if (restart) return void truncateSync(path);
    if (header.formatVersion !== FORMAT_VERSION) {
      throw new InputError(
        `${displayPath(path)}: a later version of Contour wrote this journal; upgrade, or give --restart`,
      );
    }
    // The job of a line that is damaged, or was cut off by the end of the process, runs again.
    for (const entry of entries) if (isEntry(entry)) this.#apply(entry);
    if (whole < bytes.length) truncateSync(path, whole);
    return header.id;
  }

  #append(line: object): void {
    const { path } = this;
    if (path !== undefined) this.#onFile('write', () => appendFileSync(path, `${JSON.stringify(line)}\n`));
  }

  #onFile<T>(verb: 'read' | 'write', work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`cannot ${verb} ${displayPath(this.path!)}: ${describeFileError(error)}`);
    }
  }
}
