// Puts the blocks of a single-file component together as Vue's plug-ins for bundlers do.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import type * as Sfc from '@vue/compiler-sfc';
import { isFile } from '../../inputs/file-system.ts';
import { lazyRequire } from '../../lazy-require.ts';
import type { Range } from '../../source-file.ts';
import { UNKNOWN_OBJECT, helper, untranslated } from '../helpers.ts';
import { SourceSyntaxError, forEachNode, isNode, type AnyNode } from '../tree.ts';
import { versionOf } from '../versions.ts';
import { WITNESS, declareWitness, type Runtime } from './callbacks.ts';
import { declaredFunction, type Compiled } from './compiled.ts';
import { Generated } from './origins.ts';
import { adopt } from './relocate.ts';
import { Written, kindOf } from './written.ts';

const COMPONENT = '_sfc_main';

/** The literal in `export default defineComponent({})`, which a function that is not installed would not give back. */
const OPTIONS = '_sfc_options';

const RUNTIME: Runtime = {
  modules: /^vue$/,
  callers: /^(with(Modifiers|Keys)|computed|watch\w*|on[A-Z]\w+|nextTick|customRef|defineAsyncComponent)$/,
  methodCallers: /^(withDirectives|toHandlers|computed)$/,
};

const FILES = {
  fileExists: isFile,
  readFile: (path: string): string | undefined => (isFile(path) ? readFileSync(path, 'utf8') : undefined),
  realpath: (path: string): string => (existsSync(path) ? realpathSync(path) : path),
};

/** The macros that take their meaning from types, and a name of the same length for each. */
const TYPED_MACROS = /\b(defineProps(?=\s*<)|defineEmits(?=\s*<)|withDefaults(?=\s*\())/g;
const standIn = (macro: string): string => `$${macro.slice(1)}`;

const compiler = (): typeof Sfc => lazyRequire('@vue/compiler-sfc') as typeof Sfc;

const rangeOf = ({ loc }: Sfc.SFCBlock): Range => ({ start: loc.start.offset, end: loc.end.offset });

const firstLine = (message: string): string =>
  message.replace(/^\[@?vue\/compiler-sfc\] /, '').replace(/( \(\d+:\d+\))?\n.*/s, '');

function syntaxErrorOf(error: unknown, offset: number): SourceSyntaxError {
  if (error instanceof RangeError) throw error;
  const {
    message = String(error),
    loc,
    pos = 0,
  } = error as { message?: string; loc?: { start?: { offset: number } }; pos?: number };
  return new SourceSyntaxError(firstLine(message), loc?.start?.offset ?? offset + pos);
}

/** The expressions of a template carry their trees, which were parsed within one more character. */
function addExpressions(template: object, written: Written): void {
  const nodes = new Set<unknown>([template]);
  for (const node of nodes) {
    if (typeof node !== 'object' || node === null) continue;
    const { ast, loc, children, props, exp, arg, content, forParseResult, source } = node as Record<string, unknown>;
    if (isNode(ast)) written.addTree(ast, (loc as Sfc.SFCBlock['loc']).start.offset - 1);
    for (const part of [children, props, exp, arg, content, forParseResult, source].flat()) nodes.add(part);
  }
}

/** In `watch: { count: 'save' }` and in `{ handler: 'save' }`, a string names a method. The tree is Babel's. */
function methodsNamedAsWatchers(root: object): string[] {
  const namesIn = (node: AnyNode | null): string[] => {
    if (node?.type === 'StringLiteral') return [node.value as string];
    if (node?.type === 'ObjectProperty') return namesIn(node.value as AnyNode);
    return ((node?.properties ?? node?.elements ?? []) as (AnyNode | null)[]).flatMap(namesIn);
  };
  const names: string[] = [];
  forEachNode(root, (node) => {
    if (node.type === 'ObjectProperty' && (node.key as AnyNode).name === 'watch') names.push(...namesIn(node));
  });
  return names;
}

class VueFile {
  readonly #generated: Generated;
  readonly #written = new Written();
  readonly #blocks: Sfc.SFCDescriptor;
  readonly #isVue2: boolean;
  readonly #language: string;
  /** Unless it is in another language or another file. */
  readonly #template: Sfc.SFCTemplateBlock | undefined;
  readonly #isInline: boolean;
  #watchedBy: string[] = [];
  #options = COMPONENT;

  constructor(
    text: string,
    private readonly path: string,
  ) {
    this.#generated = new Generated(text);
    this.#isVue2 = versionOf('vue', path)?.major === 2;
    // The compiler keeps what it has parsed, and then changes it.
    compiler().parseCache.clear();
    const { descriptor, errors } = compiler().parse(text, { filename: path, templateParseOptions: this.#dialect });
    const { script, scriptSetup, template } = (this.#blocks = descriptor);
    // Vue 2 forgives markup that its successor refuses, and a file may be empty.
    if (errors.length > 0 && !this.#isVue2 && (script ?? scriptSetup ?? template)) throw syntaxErrorOf(errors[0], 0);
    this.#language = (scriptSetup ?? script)?.lang ?? 'js';
    this.#template = template?.ast && (template.lang ?? 'html') === 'html' ? template : undefined;
    this.#isInline = Boolean(scriptSetup) && !this.#isVue2 && (!template || template === this.#template);
    if (this.#template) addExpressions(this.#template.ast!, this.#written);
  }

  get #dialect(): Sfc.CompilerOptions {
    return this.#isVue2 ? { compatConfig: { MODE: 2 }, onWarn: () => {} } : {};
  }

  get #templateOptions(): Partial<Sfc.SFCTemplateCompileOptions> {
    return {
      transformAssetUrls: false,
      compilerOptions: { hoistStatic: false, cacheHandlers: false, comments: false, ...this.#dialect },
    };
  }

  compile(): Compiled {
    const generated = this.#generated;
    const { scriptSetup, template, styles } = this.#blocks;
    const bindings = this.#addScript();
    if (this.#template && !this.#isInline) this.#addTemplate(this.#template, bindings);
    if (template && !this.#template) {
      const what = template.src ? `the template in ${template.src}` : `a template in the language ${template.lang}`;
      const methods = helper('offerMethods', `${this.#options}.methods`, 'undefined');
      generated.add(`${untranslated(what)}${methods};`, rangeOf(template).start);
    }
    const modules = styles.flatMap(({ module }) =>
      module ? `${JSON.stringify(module === true ? '$style' : module)}: ${helper('createStringTable')}` : [],
    );
    if (modules.length > 0) generated.add(`${COMPONENT}.__cssModules = { ${modules.join(', ')} };`, 0);
    if (!this.#isInline || this.#blocks.script) {
      const calls = this.#watchedBy.map((name) => `this[${JSON.stringify(name)}]?.(value, value);`).join(' ');
      generated.add(`${helper('offerOptions', this.#options, `${WITNESS}()`, 'callNamed$')};`, 0);
      generated.add(`function callNamed$(value) { ${calls} }`, 0);
    }
    if (!this.#isVue2) generated.add(`import { h as _witness } from 'vue';`, 0);
    generated.add(`${declareWitness(this.#isVue2 ? undefined : '_witness')}\nexport default ${COMPONENT};`, 0);
    return {
      generated,
      ending: /^[jt]sx?$/.test(this.#language) ? `.${this.#language}` : '.js',
      written: this.#written,
      runtime: RUNTIME,
      finish: (program) => {
        if (this.#template)
          adopt(
            declaredFunction(program, (name) => name === 'render'),
            rangeOf(this.#template),
          );
        if (scriptSetup) adopt(setupOf(program), rangeOf(scriptSetup));
      },
    };
  }

  #addScript(): Sfc.BindingMetadata | undefined {
    const { script, scriptSetup } = this.#blocks;
    const block = scriptSetup ?? script;
    const add = (code: string): undefined => void this.#generated.add(code, block ? rangeOf(block).start : 0);
    if (!block) return add(`const ${COMPONENT} = {};`);
    const source = JSON.stringify(block.src);
    if (block.src) return add(`import ${COMPONENT} from ${source}; export * from ${source};`);
    if (!/^[jt]sx?$/.test(this.#language))
      return add(`${untranslated(`a script in the language ${this.#language}`)}const ${COMPONENT} = {};`);
    const { content, map, bindings, scriptAst, scriptSetupAst } = this.#compileScript(rangeOf(block).start);
    for (const statement of scriptAst ?? []) this.#written.addTree(statement, rangeOf(script!).start);
    for (const statement of scriptSetupAst ?? []) this.#written.addTree(statement, rangeOf(scriptSetup!).start);
    if (scriptSetup) this.#generated.addMapped(content, map, rangeOf(block).start);
    else this.#addPlainScript(block, scriptAst ?? [], content);
    this.#watchedBy = (scriptAst ?? []).flatMap(methodsNamedAsWatchers);
    return bindings;
  }

  /** The compiler's map of a plain script is too coarse, and all that it does to one is to name its default export. */
  #addPlainScript(block: Sfc.SFCScriptBlock, statements: readonly { type: string }[], content: string): void {
    const { start, end } = rangeOf(block);
    const { source } = this.#generated;
    const exported = statements.find(({ type }) => type === 'ExportDefaultDeclaration') as AnyNode | undefined;
    const keywords = exported && /^export\s+default/.exec(source.slice(start + exported.start, end));
    if (!keywords) return this.#generated.add(content, start);
    const [from, to] = [start + exported.start, start + exported.start + keywords[0].length];
    this.#generated.add(source.slice(start, from), start);
    this.#generated.add(`const ${COMPONENT} =`, from);
    const literal = ((exported.declaration as AnyNode).arguments as AnyNode[] | undefined)?.at(0);
    if (literal?.type !== 'ObjectExpression') return this.#generated.add(`${source.slice(to, end)}\n;`, to);
    const at = start + literal.start;
    this.#options = OPTIONS;
    this.#generated.add(`${source.slice(to, at)}${OPTIONS} =`, to);
    this.#generated.add(`${source.slice(at, end)}\n; var ${OPTIONS};`, at);
  }

  #compileScript(offset: number): Sfc.SFCScriptBlock {
    compiler().registerTS(() => lazyRequire('typescript') as never);
    try {
      return compiler().compileScript(this.#blocks, {
        id: 'component',
        isProd: true,
        fs: FILES,
        babelParserPlugins: this.#language === 'js' ? ['jsx'] : [],
        genDefaultAs: COMPONENT,
        hoistStatic: false,
        inlineTemplate: this.#isInline,
        templateOptions: this.#templateOptions,
      });
    } catch (error) {
      throw syntaxErrorOf(error, offset);
    }
  }

  #addTemplate(template: Sfc.SFCTemplateBlock, bindingMetadata: Sfc.BindingMetadata | undefined): void {
    const { start } = rangeOf(template);
    const options = this.#templateOptions;
    const { code, map, errors } = compiler().compileTemplate({
      ...options,
      id: 'component',
      filename: this.path,
      isProd: true,
      source: template.content,
      ast: template.ast,
      compilerOptions: {
        ...options.compilerOptions,
        bindingMetadata: this.#isVue2 ? undefined : bindingMetadata,
        expressionPlugins: this.#language.startsWith('ts') ? ['typescript'] : [],
      },
    });
    if (errors.length > 0 && !this.#isVue2) throw syntaxErrorOf(errors[0], start);
    // Text of the same length keeps the map right.
    const local = code.replace('export function render', '       function render');
    if (!this.#isVue2) {
      this.#generated.addMapped(local, map, start);
      return this.#generated.add(`${COMPONENT}.render = ${this.#options}.render = render;`, start);
    }
    const imports = /^import \{(.*)\} from "vue"/.exec(local);
    const helpers = [...(imports?.[1] ?? '').matchAll(/ as (\w+)/g)].map(
      ([, name]) => `const ${name} = ${UNKNOWN_OBJECT};`,
    );
    this.#generated.add(`${untranslated('how Vue 2 renders a template')}${helpers.join('\n')}`, start);
    this.#generated.addMapped(local.slice(imports?.[0].length ?? 0), map, start);
    const merged = `(typeof ${COMPONENT} === 'function' ? ${COMPONENT}.options : ${COMPONENT})`;
    this.#generated.add(
      `${merged}.render = ${this.#options}.render = function () { return render(this, []); };`,
      start,
    );
  }
}

/** The outermost method of that name, which the compiler has made of `<script setup>`. */
function setupOf(program: AnyNode): AnyNode | undefined {
  let found: AnyNode | undefined;
  forEachNode(program, (node) => {
    if (kindOf(node) === 'method' && (node.key as AnyNode).name === 'setup' && (node.value as AnyNode).synthetic)
      found ??= node;
  });
  return found;
}

/** Throws a SourceSyntaxError. */
export function compileVue(text: string, path: string): Compiled {
  try {
    return new VueFile(text, path).compile();
  } catch (error) {
    const macros = new Set(text.match(TYPED_MACROS));
    if (!(error instanceof SourceSyntaxError) || macros.size === 0) throw error;
    // The types of its props may lie in a package that is not installed.
    const compiled = new VueFile(text.replace(TYPED_MACROS, standIn), path).compile();
    const standIns = [...macros].map(
      (macro) => `function ${standIn(macro)}(...args) { return ${UNKNOWN_OBJECT}(...args); }`,
    );
    compiled.generated.add(
      `${untranslated(`the props and events of a component: ${error.message}`)}${standIns.join('\n')}`,
      error.offset,
    );
    return compiled;
  }
}
