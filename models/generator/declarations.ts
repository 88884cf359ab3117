import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Project, ts } from 'ts-morph';

export interface Member {
  /** As templates spell it. */
  readonly key: string;
  readonly symbol: ts.Symbol;
  readonly type: ts.Type;
  readonly isMethod: boolean;
  readonly optional: boolean;
  readonly readonly: boolean;
}

export const packageFolder = (name: string): string =>
  dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));

const LANGUAGE_FILE = /\/lib\.(es|decorators)[\w.]*\.d\.ts$/;
const SYMBOL_KEY = /^__@(iterator|asyncIterator)@\d+$/;

interface DeclarationOptions {
  readonly libraries: readonly string[];
  readonly typesPackage?: string;
  /** More declaration files, by name. */
  readonly texts?: Readonly<Record<string, string>>;
  /** Whether `A & B` has the members of both. Otherwise it is an `A`, which suits a class with a refinement. */
  readonly mergesIntersections?: boolean;
}

/** A host's `.d.ts` files, and the questions that the generator asks of them. */
export class Declarations {
  readonly checker: ts.TypeChecker;
  readonly #project: Project;
  readonly #probe: ts.SourceFile;

  /** `modules` are imported by a probe file, so that the checker gives the type of what `require` returns. */
  constructor(
    private readonly options: DeclarationOptions,
    private readonly modules: readonly string[] = [],
  ) {
    this.#project = new Project({
      libFolderPath: join(packageFolder('typescript'), 'lib'),
      compilerOptions: { strict: true, lib: ['lib.es2023.d.ts', ...options.libraries], types: [] },
    });
    if (options.typesPackage)
      this.#project.addSourceFileAtPath(join(packageFolder(options.typesPackage), 'index.d.ts'));
    for (const [name, text] of Object.entries(options.texts ?? {})) this.#project.createSourceFile(name, text);
    const imports = modules.map((name, index) => `import module${index} = require('${name}');`);
    const probe = this.#project.createSourceFile('probe.ts', imports.join('\n'));
    this.checker = this.#project.getTypeChecker().compilerObject;
    this.#probe = probe.compilerNode;
  }

  /** The variables, functions and namespaces that the host adds to the language's globals. */
  globals(): Member[] {
    return this.checker
      .getSymbolsInScope(this.#probe, ts.SymbolFlags.Value)
      .filter((symbol) => symbol.declarations?.length && !isLanguage(symbol) && !symbol.name.startsWith('"'))
      .flatMap((symbol) => this.#member(symbol));
  }

  /** What each of the modules exports, if it is declared. */
  moduleTypes(): Map<string, ts.Type> {
    const entries = this.#probe.statements.filter(ts.isImportEqualsDeclaration).map(({ name }, index) => {
      const alias = this.checker.getSymbolAtLocation(name) as ts.Symbol;
      return [this.modules[index], this.checker.getTypeOfSymbol(alias)] as const;
    });
    return new Map(entries.filter(([, type]) => !(type.flags & ts.TypeFlags.Any)));
  }

  /** Inherited ones too. */
  members(type: ts.Type): Member[] {
    const isOfFunction = (symbol: ts.Symbol): boolean => isLanguage(symbol) && type.getCallSignatures().length > 0;
    return this.checker
      .getPropertiesOfType(type)
      .flatMap((symbol) => (isOfFunction(symbol) ? [] : this.#member(symbol)));
  }

  member(type: ts.Type, key: string): Member | undefined {
    const symbol = type.getProperties().find(({ name }) => name === key);
    return symbol && this.#member(symbol)[0];
  }

  /** All that the type extends, nearest first. */
  ancestors(type: ts.Type): ts.Type[] {
    const declared = type.symbol && !isStaticSide(type) ? this.checker.getDeclaredTypeOfSymbol(type.symbol) : undefined;
    const bases = declared?.isClassOrInterface() ? this.checker.getBaseTypes(declared) : [];
    return [...bases, ...bases.flatMap((base) => this.ancestors(base))];
  }

  isError(type: ts.Type): boolean {
    return [type, ...this.ancestors(type)].some(({ symbol }) => symbol?.name === 'Error');
  }

  typeArguments(type: ts.Type): readonly ts.Type[] {
    const isReference =
      type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    return isReference ? this.checker.getTypeArguments(type as ts.TypeReference) : [];
  }

  /** The members of a union, with type parameters replaced by their bounds. */
  alternatives(type: ts.Type): ts.Type[] {
    if (type.isUnion()) return type.types.flatMap((member) => this.alternatives(member));
    if (type.isIntersection()) {
      const primitive = type.types.find((member) => member.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike));
      if (!primitive && this.options.mergesIntersections) return [type];
      return this.alternatives(primitive ?? type.types[0]);
    }
    if (!(type.flags & ts.TypeFlags.Instantiable) || type.flags & ts.TypeFlags.StringLike) return [type];
    if (type.aliasSymbol?.name === 'InstanceType' && type.aliasTypeArguments) {
      const signatures = this.alternatives(type.aliasTypeArguments[0]).flatMap((bound) =>
        bound.getConstructSignatures(),
      );
      return signatures.flatMap((signature) => this.alternatives(signature.getReturnType()));
    }
    const bound = this.checker.getBaseConstraintOfType(type);
    return bound && bound !== type ? this.alternatives(bound) : [this.checker.getUnknownType()];
  }

  /** The same with all the parts of intersections: each type that a value may have to satisfy. */
  facets(type: ts.Type): ts.Type[] {
    if (type.isUnionOrIntersection()) return type.types.flatMap((member) => this.facets(member));
    const bound = type.isTypeParameter() ? this.checker.getBaseConstraintOfType(type) : undefined;
    return bound && bound !== type ? this.facets(bound) : this.alternatives(type);
  }

  /** The types of a signature's parameters. A rest parameter counts as one of its elements. */
  parameters(signature: ts.Signature): ts.Type[] {
    return signature.parameters.map((symbol) => {
      const type = this.checker.getTypeOfSymbol(symbol);
      return isRest(symbol) ? (type.getNumberIndexType() ?? this.checker.getUnknownType()) : type;
    });
  }

  #member(symbol: ts.Symbol): Member[] {
    const wellKnown = SYMBOL_KEY.exec(symbol.name);
    if (!wellKnown && /^(__@|#|__promisify__$)/.test(symbol.name)) return [];
    const target = symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
    const declaration = target.valueDeclaration;
    const isGetterOnly = !!(target.flags & ts.SymbolFlags.GetAccessor) && !(target.flags & ts.SymbolFlags.SetAccessor);
    const modifiers = declaration ? ts.getCombinedModifierFlags(declaration) : ts.ModifierFlags.None;
    return [
      {
        key: wellKnown ? `@@${wellKnown[1]}` : symbol.name,
        symbol: target,
        type: this.checker.getTypeOfSymbol(target),
        isMethod: !!(target.flags & (ts.SymbolFlags.Method | ts.SymbolFlags.Function)),
        optional: !!(target.flags & ts.SymbolFlags.Optional),
        readonly: isGetterOnly || !!(modifiers & ts.ModifierFlags.Readonly),
      },
    ];
  }
}

const isRest = ({ valueDeclaration }: ts.Symbol): boolean =>
  !!valueDeclaration && ts.isParameter(valueDeclaration) && !!valueDeclaration.dotDotDotToken;

export const hasRest = ({ parameters }: ts.Signature): boolean => parameters.some(isRest);

/** A class or namespace shares its symbol with the type of its instances. */
export const isStaticSide = (type: ts.Type): boolean =>
  !!((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Anonymous) &&
  !!(type.symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.ValueModule | ts.SymbolFlags.Function));

/** Whether ECMAScript declares it, rather than the host. */
export const isLanguage = (symbol: ts.Symbol | undefined): boolean =>
  symbol?.declarations?.some((declaration) => LANGUAGE_FILE.test(declaration.getSourceFile().fileName)) ?? false;
