// Plug-ins that add the imports which a file leaves out. They list what they offer in a file of declarations.
import { basename, dirname, join, relative, resolve } from 'node:path';
import type * as Tinyglobby from 'tinyglobby';
import { isDependency, isFile, nearestFile } from '../inputs/file-system.ts';
import { lazyRequire } from '../lazy-require.ts';
import { readSourceText } from './decode.ts';
import { freeNames } from './desugar/bindings.ts';
import { remembered } from './remembered.ts';
import { forEachNode, type AnyNode, type ParsedSource } from './tree.ts';
import { dependsOn } from './versions.ts';

/** A path or a package, and a name that it exports. */
type Origin = readonly [module: string, name: string];

const FOLDERS = ['.', 'src', 'types', 'typings', 'src/types', 'src/typings'];

const DECLARATION =
  /^\s*(?:const )?([\w$]+): \(?typeof import\(['"]([^'"]+)['"]\)\)?(?:\[['"]([\w$]+)['"]\]|\.([\w$]+))/gm;

/** What the usual presets offer, for a project that does not keep the declarations. */
const PRESETS: readonly (readonly [RegExp, string])[] = [
  [/^(use(Route|Router|Link)|onBeforeRoute\w+)$/, 'vue-router'],
  [/^(defineStore|storeToRefs|createPinia)$/, 'pinia'],
  [
    /^((shallowR|r)(ef|eactive|eadonly)|computed|watch(\w*Effect)?|to(Refs?|Raw|Value)|unref|is(Ref|Reactive)|markRaw|nextTick|provide|inject|h|createApp)$/,
    'vue',
  ],
  [/^(on(Before\w+|\w+ed)|define(Async)?Component|getCurrentInstance|use(Attrs|Slots|TemplateRef|Id))$/, 'vue'],
];

const declaredIn = remembered((path): [string, Origin][] =>
  [...readSourceText(path).matchAll(DECLARATION)].map(([, local, module, quoted, dotted]) => [
    local,
    [module.startsWith('.') ? resolve(dirname(path), module) : module, quoted || dotted],
  ]),
);

const offeredIn = (root: string, ...names: string[]): [string, Origin][] =>
  FOLDERS.flatMap((folder) => names.map((name) => join(root, folder, name)))
    .filter(isFile)
    .flatMap((path) => declaredIn(path));

const componentsIn = remembered((folder): [string, Origin][] =>
  (lazyRequire('tinyglobby') as typeof Tinyglobby)
    .globSync('**/*.vue', { cwd: folder, absolute: true })
    .sort()
    .map((path) => [basename(basename(path) === 'index.vue' ? dirname(path) : path, '.vue'), [path, 'default']]),
);

const pascalCase = (name: string): string => name.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());

function importOf(local: string, [module, name]: Origin, path: string): AnyNode {
  const at = { start: 0, end: 0 };
  const value = module === resolve(module) ? `./${relative(dirname(path), module).replaceAll('\\', '/')}` : module;
  const [imported, variable] = [name, local].map((each) => ({ type: 'Identifier', name: each, ...at }));
  const specifiers = [{ type: 'ImportSpecifier', imported, local: variable, ...at }];
  return { type: 'ImportDeclaration', specifiers, source: { type: 'Literal', value, ...at }, attributes: [], ...at };
}

function variablesFor(program: AnyNode, root: string): [string, Origin][] {
  const declared = new Map(offeredIn(root, 'auto-imports.d.ts', 'auto-import.d.ts'));
  return [...freeNames(program as never)].flatMap((name): [string, Origin][] => {
    const preset = declared.size === 0 ? PRESETS.find(([names]) => names.test(name))?.[1] : undefined;
    const origin: Origin | undefined = preset ? [preset, name] : declared.get(name);
    return origin ? [[name, origin]] : [];
  });
}

/** Puts a variable in the place of each component that a compiled template would look up by its name. */
function componentsFor(program: AnyNode, root: string): [string, Origin][] {
  const offered = [...componentsIn(join(root, 'src', 'components')), ...offeredIn(root, 'components.d.ts')];
  const origins = new Map(offered.map(([name, origin]) => [pascalCase(name), origin]));
  const found: [string, Origin][] = [];
  forEachNode(program, (node) => {
    const call = node.type === 'VariableDeclarator' ? (node.init as AnyNode | null) : null;
    if ((call?.callee as AnyNode | undefined)?.name !== '_resolveComponent') return;
    const origin = origins.get(pascalCase(String((call!.arguments as AnyNode[])[0].value)));
    if (!origin) return;
    const name = `%component${found.length}`;
    node.init = { type: 'Identifier', name, start: call!.start, end: call!.end };
    found.push([name, origin]);
  });
  return found;
}

export function withAutoImports(parsed: ParsedSource, path: string): ParsedSource {
  const manifest = parsed.goal === 'module' && !isDependency(path) ? nearestFile(path, 'package.json') : undefined;
  if (!manifest) return parsed;
  const program = parsed.ast as unknown as AnyNode;
  const imports = [
    ...(dependsOn(path, 'unplugin-auto-import') ? variablesFor(program, dirname(manifest)) : []),
    ...(/\.vue$/i.test(path) && dependsOn(path, 'unplugin-vue-components')
      ? componentsFor(program, dirname(manifest))
      : []),
  ];
  (program.body as AnyNode[]).unshift(...imports.map(([local, origin]) => importOf(local, origin, path)));
  return parsed;
}
