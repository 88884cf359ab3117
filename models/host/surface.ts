import { existsSync, readFileSync } from 'node:fs';
import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { Primitive } from '../../frontend/ir/instructions.ts';
import { ModelError, scanModelFile } from '../../frontend/model-file.ts';
import { packagePath } from '../../frontend/package-root.ts';
import type { Atom, ObjectTemplate, PrimitiveType, PropertyTemplate, ValueTemplate } from '../templates.ts';
import {
  builtinShape,
  constantShape,
  FLAG,
  GLOBALS,
  surfaceSegments,
  type Shape,
  type SurfaceName,
  type SurfaceObject,
  type SurfaceProperty,
} from './surface-format.ts';

const NEWLINE = 10;
const TAB = 9;

/** The built-ins that the generator made of a host's declarations. */
export class Surface {
  readonly bytes: Buffer;
  readonly #templates = new Map<string, ObjectTemplate | undefined>();

  constructor(name: SurfaceName) {
    const path = packagePath(...surfaceSegments(name));
    if (!existsSync(path)) throw new ModelError(`${path} is missing: \`npm run build\` generates it`);
    this.bytes = readFileSync(path);
  }

  names(): string[] {
    const lines = this.bytes.toString().trimEnd().split('\n');
    return lines.map((line) => line.slice(0, line.indexOf('\t'))).filter((name) => name !== GLOBALS);
  }

  globals(): Map<string, PropertyTemplate> {
    return new Map(this.#find(GLOBALS)?.properties?.map((property) => [property[0], propertyOf(property)]));
  }

  template(name: string): ObjectTemplate | undefined {
    if (!this.#templates.has(name)) {
      const object = this.#find(name);
      this.#templates.set(name, object && templateOf(name, object));
    }
    return this.#templates.get(name);
  }

  /** A binary search, in which `low` and `high` are always the starts of lines. */
  #find(name: string): SurfaceObject | undefined {
    const { bytes } = this;
    let [low, high] = [0, bytes.length];
    while (low < high) {
      const start = bytes.lastIndexOf(NEWLINE, (low + high - 2) >> 1) + 1;
      const [tab, end] = [bytes.indexOf(TAB, start), bytes.indexOf(NEWLINE, start)];
      const found = bytes.toString('utf8', start, tab);
      if (found === name) return JSON.parse(bytes.toString('utf8', tab, end)) as SurfaceObject;
      if (found < name) low = end + 1;
      else high = start;
    }
    return undefined;
  }
}

export function templateOf(name: string, object: SurfaceObject): ObjectTemplate {
  const kind = object.code ? 'Function' : 'Object';
  const listed = [...(object.code ? functionProperties(name) : []), ...(object.properties ?? [])];
  const properties = new Map(listed.map((property) => [property[0], property]));
  let code: IRFunction | undefined;
  return {
    name,
    class: object.class ?? kind,
    prototype: valueOf(object.prototype ?? [builtinShape(`${kind}.prototype`)]),
    singleton: !object.many,
    get code(): IRFunction | undefined {
      return object.code ? (code ??= parseFunction(name, object)) : undefined;
    },
    keys: () => [...properties.keys()],
    property(key: string): PropertyTemplate | undefined {
      const property = properties.get(key);
      return property && propertyOf(property);
    },
    numeric: object.numeric && valueOf(object.numeric),
    other: object.other && valueOf(object.other),
    slots: Object.fromEntries(Object.entries(object.slots ?? {}).map(([slot, shapes]) => [slot, valueOf(shapes)])),
  };
}

// Declarations do not tell a function's `length`: overloads and optional parameters hide it.
const functionProperties = (name: string): SurfaceProperty[] => [
  ['length', FLAG.configurable, 'index'],
  ['name', FLAG.configurable, constantShape(name.slice(name.lastIndexOf('.') + 1))],
];

function parseFunction(name: string, { code, constructs = false }: SurfaceObject): IRFunction | undefined {
  const [declaration] = scanModelFile(`host:${name}`, `builtin('${name}', ${code}, { constructs: ${constructs} });`);
  return declaration.read()[0].code;
}

export function propertyOf(property: SurfaceProperty): PropertyTemplate {
  const flags = property[1];
  const content = property.slice(2);
  const isAccessor = flags.includes(FLAG.accessor);
  const watcher = flags.includes(FLAG.watched) ? content.pop() : undefined;
  return {
    value: isAccessor ? undefined : valueOf(content),
    get: isAccessor ? content[0] : undefined,
    set: isAccessor ? content[1] : watcher,
    writable: flags.includes(FLAG.writable),
    enumerable: flags.includes(FLAG.enumerable),
    configurable: flags.includes(FLAG.configurable),
    optional: flags.includes(FLAG.optional),
    volatile: flags.includes(FLAG.volatile),
  };
}

const valueOf = (shapes: readonly Shape[]): ValueTemplate => shapes.map(atomOf);

function atomOf(shape: Shape): Atom {
  if (shape.startsWith('&')) return { kind: 'builtin', name: shape.slice(1) };
  if (shape.startsWith('=')) return { kind: 'constant', value: JSON.parse(shape.slice(1)) as Primitive };
  if (shape === 'undefined') return { kind: 'constant', value: undefined };
  return { kind: 'any', type: shape as PrimitiveType };
}
