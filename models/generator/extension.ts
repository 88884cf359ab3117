import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ts } from 'ts-morph';
import {
  builtinShape,
  constantShape,
  FLAG,
  type Shape,
  type SurfaceObjects,
  type SurfaceProperty,
} from '../host/surface-format.ts';
import { PLAIN, SurfaceBuilder } from './builder.ts';
import { instanceName } from './classes.ts';
import { Declarations, isLanguage, packageFolder, type Member } from './declarations.ts';
import type { Dialect } from './dialect.ts';
import { FunctionWriter } from './functions.ts';
import { DATA_SHAPES, expressionOf, shaped } from './outcomes.ts';

const ROOT = 'chrome';

/** Firefox's declarations are read under this name, since Chrome's declare `browser` too. */
const FIREFOX = 'firefox';

/** Which other namespaces exist depends on the browser, the permissions and the kind of script. */
const ALWAYS_THERE = new Set(['runtime', 'i18n', 'extension']);

/** What the types of the page's own objects stand for, where that is not their one instance. */
const PAGE_OBJECTS = new Map([
  ['Window', 'globalThis'],
  ['Element', 'Element#'],
  ['HTMLElement', 'Element#'],
]);

function readDeclarations(): Declarations {
  const firefox = readFileSync(join(packageFolder('@types/firefox-webext-browser'), 'index.d.ts'), 'utf8');
  return new Declarations({
    libraries: ['lib.dom.d.ts'],
    typesPackage: '@types/chrome',
    texts: { 'firefox.d.ts': firefox.replace(/\bbrowser(?=\.\w)/g, FIREFOX) },
    mergesIntersections: true,
  });
}

/** `page` is the surface that this one is laid over. */
export const generateExtension = (page: SurfaceObjects): SurfaceObjects => new ExtensionGenerator(page).generate();

/** One API out of Chrome's and Firefox's: a built-in stands for all the types that are declared under its name. */
class ExtensionGenerator implements Dialect {
  readonly redeclared = new Set<string>();
  readonly #declarations = readDeclarations();
  readonly #builder = new SurfaceBuilder(this.#declarations, this);
  readonly #names = new Map<ts.Type, string>();
  readonly #records = new Map<string, ts.Type[]>();
  /** The records that have gained a type since they were last defined. */
  readonly #outdated = new Set<string>();

  constructor(private readonly page: SurfaceObjects) {}

  generate(): SurfaceObjects {
    const roots = this.#declarations.globals().filter(({ key }) => key === ROOT || key === FIREFOX);
    this.#define(
      ROOT,
      roots.map(({ type }) => type),
      true,
    );
    for (const name of this.#outdated) {
      this.#outdated.delete(name);
      this.#define(name, this.#records.get(name)!, false);
    }
    return this.#builder.objects();
  }

  standsFor({ symbol }: ts.Type): readonly Shape[] | undefined {
    const isOfPage = symbol?.declarations?.some((node) => node.getSourceFile().fileName.endsWith('/lib.dom.d.ts'));
    if (!isOfPage || isLanguage(symbol)) return undefined;
    const name = PAGE_OBJECTS.get(symbol.name) ?? instanceName(symbol.name);
    return name === 'globalThis' || this.page.has(name) ? [builtinShape(name)] : undefined;
  }

  instancesOf(): readonly string[] {
    return [];
  }

  objectOf(type: ts.Type, place: string): string {
    let name = this.#names.get(type);
    if (name) return name;
    this.#names.set(type, (name = this.#declaredName(type) ?? `${place}#`));
    this.#records.set(name, [...(this.#records.get(name) ?? []), type]);
    this.#outdated.add(name);
    return name;
  }

  /** `{tabs.Tab}`. The instances of a generic type, such as events, have little in common and get no name. */
  #declaredName(type: ts.Type): string | undefined {
    const symbol = type.aliasSymbol ?? type.symbol;
    if (!symbol || type.aliasTypeArguments || this.#declarations.typeArguments(type).length > 0) return undefined;
    const [root, ...path] = this.#declarations.checker.getFullyQualifiedName(symbol).split('.');
    if (root !== ROOT && root !== FIREFOX) return undefined;
    return `{${path.map((part) => part.replace(/^_/, '')).join('.')}}`;
  }

  /** A part of the API is one object, and is named by its path. All other objects stand for many. */
  #define(name: string, types: readonly ts.Type[], isApi: boolean): void {
    const object = this.#builder.define(name, { many: !isApi });
    const calls = types.flatMap((type) => type.getCallSignatures());
    if (calls.length > 0) object.code = this.#function(name, calls);
    if (types.some((type) => type.getConstructSignatures().length > 0)) {
      Object.assign(object, { code: 'function(){mayFail();return {}}', constructs: true });
      return;
    }
    const byKey = new Map<string, Member[]>();
    for (const member of types.flatMap((type) => this.#declarations.members(type))) {
      byKey.set(member.key, [...(byKey.get(member.key) ?? []), member]);
    }
    object.properties = [...byKey].map(([key, namesakes]) => {
      const isOptional =
        namesakes.length < types.length ||
        namesakes.some(({ optional }) => optional) ||
        (name === ROOT && !ALWAYS_THERE.has(key));
      return this.#property(`${name}.${key}`, namesakes, isOptional ? FLAG.optional : '', isApi);
    });
    const indexed = types.map((type) => this.#builder.indexed(name, type));
    for (const kind of ['numeric', 'other'] as const) {
      const shapes = new Set(indexed.flatMap((each) => each[kind] ?? []));
      if (shapes.size > 0) object[kind] = [...shapes];
    }
  }

  #property(name: string, namesakes: readonly Member[], presence: string, isApi: boolean): SurfaceProperty {
    const { values } = this.#builder;
    const [{ key, symbol, type }] = namesakes;
    const flags = PLAIN + presence;
    if (symbol.flags & ts.SymbolFlags.EnumMember && (type.isStringLiteral() || type.isNumberLiteral())) {
      return [key, flags, constantShape(type.value)];
    }
    const types = namesakes.flatMap((member) => this.#declarations.alternatives(member.type));
    const calls = types.flatMap((each) => each.getCallSignatures());
    if (calls.length > 0 && /^on[a-z]+$/.test(key)) return this.#handler(name, key, calls);
    const objects = types.filter((each) => each.flags & ts.TypeFlags.StructuredType);
    const isDefinite = objects.length === types.length;
    const isEvent = objects.some((each) => each.getProperty('addListener'));
    if (calls.length > 0 || isEvent || (isApi && isDefinite && objects.every((each) => values.isRecord(each)))) {
      this.#define(name, objects, isApi);
      return [key, isDefinite ? flags : PLAIN + FLAG.optional, builtinShape(name)];
    }
    const outcomes = types.flatMap((each) => values.of(each, name));
    const shapes = values.shapes(outcomes);
    if (shapes) return [key, flags, ...(shapes.length > 0 ? shapes : DATA_SHAPES)];
    this.#builder.define(`get ${name}`, { code: `function(){return ${expressionOf(outcomes)}}` });
    return [key, FLAG.accessor + FLAG.enumerable + FLAG.configurable + presence, `get ${name}`, 'ignoreWrite'];
  }

  /** An `on...` property, whose function the host calls. */
  #handler(name: string, key: string, calls: readonly ts.Signature[]): SurfaceProperty {
    const args = ['a0', 'this', ...new FunctionWriter(this.#builder, name).callbackArguments(calls)];
    this.#builder.define(`get ${name}`, { code: `function(){return $slot('${key}',this)}` });
    this.#builder.define(`set ${name}`, {
      code: `function(a0){$setSlot('${key}',this,a0);queueTask(()=>{callIfFunction(${args.join(',')})})}`,
    });
    return [key, FLAG.accessor + FLAG.enumerable + FLAG.configurable, `get ${name}`, `set ${name}`];
  }

  /** A function that answers later does so to a callback after its other arguments, or else through a promise. */
  #function(name: string, signatures: readonly ts.Signature[]): string {
    const writer = new FunctionWriter(this.#builder, name);
    const promised = (signature: ts.Signature): ts.Type[] =>
      this.#declarations
        .alternatives(signature.getReturnType())
        .filter(({ symbol }) => symbol?.name === 'Promise')
        .flatMap((promise) => this.#declarations.typeArguments(promise));
    const promising = signatures.filter((signature) => promised(signature).length > 0);
    if (promising.length === 0) return writer.method(signatures);

    const callbacks = signatures
      .filter((signature) => !promising.includes(signature))
      .flatMap((signature) => this.#declarations.parameters(signature).slice(-1))
      .flatMap((last) => this.#declarations.checker.getNonNullableType(last).getCallSignatures());
    const results = promising.flatMap(promised).flatMap((type) => this.#builder.values.of(type, `${name}()`));
    const value = expressionOf(results.length > 0 ? results : [shaped('undefined')]);
    const passed = callbacks.length > 0 ? writer.callbackArguments(callbacks) : [];
    // A rest parameter is read as one, and stands for a result and its error.
    if (callbacks.some(({ declaration }) => declaration && ts.hasRestParameter(declaration))) passed.push(...passed);
    const isAlike = passed.length === 0 || (passed.length === 1 && passed[0] === value);
    const ownCall = isAlike ? '' : `,(callback)=>callback(${passed.join(',')})`;
    return writer.giving(promising, `answerLater(trailingCallback(arguments),()=>${value}${ownCall})`);
  }
}
