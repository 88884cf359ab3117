import type * as Jsonc from 'jsonc-parser';
import { InputError, displayPath } from '../input-error.ts';
import { lazyRequire } from '../lazy-require.ts';
import { LIMITS } from '../limits.ts';
import { readDataText } from './decode.ts';

export type JsonObject = Readonly<Record<string, unknown>>;

export const isJsonObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const jsonc = (): typeof Jsonc => lazyRequire('jsonc-parser') as typeof Jsonc;

const LENIENT = { allowTrailingComma: true };

const nestsDeeperThan = (levels: number, value: unknown): boolean =>
  typeof value === 'object' &&
  value !== null &&
  (levels === 0 || Object.values(value).some((member) => nestsDeeperThan(levels - 1, member)));

/** A JSON file as people write it, with comments and trailing commas. */
export class JsonFile {
  readonly value: unknown;
  readonly #text: string;

  constructor(readonly path: string) {
    this.#text = readDataText(path);
    try {
      this.value = JSON.parse(this.#text);
    } catch {
      this.value = this.#parseLeniently();
    }
    if (nestsDeeperThan(LIMITS.dataDepth, this.value)) throw this.#tooDeep();
  }

  /** `file:line:column` of the property or element that `keys` lead to, or of the closest one that exists. */
  place(keys: readonly (string | number)[]): string {
    const tree = jsonc().parseTree(this.#text, [], LENIENT);
    const node = tree && jsonc().findNodeAtLocation(tree, [...keys]);
    if (!node && keys.length > 0) return this.place(keys.slice(0, -1));
    return this.#placeAt((node?.parent?.type === 'property' ? node.parent : node)?.offset ?? 0);
  }

  #placeAt(offset: number): string {
    const lines = this.#text.slice(0, offset).split(/\r\n?|\n/);
    return `${displayPath(this.path)}:${lines.length}:${lines[lines.length - 1].length + 1}`;
  }

  #tooDeep(): InputError {
    return new InputError(`${displayPath(this.path)}: it nests deeper than the limit of ${LIMITS.dataDepth} levels`);
  }

  #parseLeniently(): unknown {
    const errors: Jsonc.ParseError[] = [];
    try {
      const tree = jsonc().parseTree(this.#text, errors, LENIENT);
      // Its objects lack a prototype, which those of JSON.parse have.
      if (tree && errors.length === 0) return structuredClone(jsonc().getNodeValue(tree));
    } catch (error) {
      throw error instanceof RangeError ? this.#tooDeep() : error;
    }
    const [{ error, offset }] = errors;
    const cause = jsonc()
      .printParseErrorCode(error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    throw new InputError(`${this.#placeAt(offset)}: not valid JSON: ${cause}`);
  }
}

export function readJsonObject(path: string): JsonObject {
  const { value } = new JsonFile(path);
  if (!isJsonObject(value)) throw new InputError(`${displayPath(path)}: expected a JSON object`);
  return value;
}

/** What `keys` lead to, looking into every element of the arrays on the way. */
export function valuesAt(value: unknown, ...keys: string[]): unknown[] {
  if (Array.isArray(value)) return value.flatMap((element) => valuesAt(element, ...keys));
  if (keys.length === 0) return [value];
  return isJsonObject(value) ? valuesAt(value[keys[0]], ...keys.slice(1)) : [];
}

export const stringsAt = (value: unknown, ...keys: string[]): string[] =>
  valuesAt(value, ...keys).filter((each) => typeof each === 'string');
