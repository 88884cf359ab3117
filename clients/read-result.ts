import type * as AjvModule from 'ajv';
import { InputError, displayPath } from '../frontend/input-error.ts';
import { lazyRequire } from '../frontend/lazy-require.ts';
import { JsonFile, isJsonObject } from '../frontend/syntax/json.ts';
import { resultSchema, type Location, type Result } from './result-schema.ts';

/** Names the first reference that leads nowhere. */
function brokenReference(result: Result): string | undefined {
  const { functions, callSites, edges, meets = [], functionSets = [], unreached = [] } = result;
  const files = new Set(result.files.map(({ name }) => name));
  const isFunction = (id: number | null): boolean => id === null || id in functions;
  const isPlaced = (location: Location | null): boolean => location === null || files.has(location.file);
  const first = <T>(
    key: string,
    list: readonly T[],
    isValid: (item: T, index: number) => boolean,
  ): string | undefined => {
    const index = list.findIndex((item, position) => !isValid(item, position));
    return index < 0 ? undefined : `${key}[${index}]`;
  };
  return (
    first('functions', functions, (fn, id) => fn.id === id && isPlaced(fn.location)) ??
    first(
      'callSites',
      callSites,
      (site, id) => site.id === id && isPlaced(site.location) && [site.function, ...site.callees].every(isFunction),
    ) ??
    first(
      'edges',
      edges,
      ({ from, to, callSite, location }) =>
        isFunction(from) && isFunction(to) && isPlaced(location) && (callSite === null || callSite in callSites),
    ) ??
    first(
      'meets',
      meets,
      (meet) => meet.callSite in callSites && meet.allowed in functionSets && meet.removed in functionSets,
    ) ??
    first('functionSets', functionSets, (set) => set.every(isFunction)) ??
    first('against.missedEdges', result.against?.missedEdges ?? [], ({ cut }) => cut === null || cut in result.cuts) ??
    first('unreached', unreached, isPlaced)
  );
}

/** Checks data against the schema. Keys that a later version has added are dropped. */
export class ResultChecker {
  readonly #validate: AjvModule.ValidateFunction<Result>;

  constructor() {
    const { Ajv } = lazyRequire('ajv') as typeof AjvModule;
    const options = { allowUnionTypes: true, removeAdditional: true, useDefaults: true, strict: false };
    this.#validate = new Ajv({ ...options, meta: false, validateSchema: false }).compile<Result>(resultSchema);
  }

  /** Throws an InputError that names the first fault. */
  check(data: unknown, name: string): Result {
    const fault = (problem: string): InputError => new InputError(`${name}: ${problem}`);
    if (!isJsonObject(data) || !('status' in data || 'edges' in data)) {
      throw fault('it is not a result; save one with contour analyze --format json');
    }
    if (typeof data.formatVersion === 'number' && data.formatVersion > 1) {
      throw fault(`it has format version ${data.formatVersion}, which needs a later release of Contour`);
    }
    if (!this.#validate(data)) {
      const [{ instancePath, message }] = this.#validate.errors!;
      const place = instancePath
        .slice(1)
        .replace(/\/(\d+)/g, '[$1]')
        .replaceAll('/', '.');
      throw fault(`the result is damaged: ${place || 'it'} ${message}`);
    }
    const broken = brokenReference(data);
    if (broken) throw fault(`the result is damaged: ${broken} refers to something that is not there`);
    return data;
  }
}

/** Reads a result that `--format json` wrote. Throws an InputError if the file is something else, or damaged. */
export const readResult = (path: string): Result =>
  new ResultChecker().check(new JsonFile(path).value, displayPath(path));
