import type { TSESTree } from '@typescript-eslint/typescript-estree';
import { parse } from 'meriyah';
import { forEachNode } from '../tree.ts';
import { scopeOf } from './bindings.ts';
import { expression, identifier, literal, make, prepend, property, rewrite, temporary } from './build.ts';
import type { Expression, Node } from './build.ts';
import type { Settings } from './settings.ts';

type Element = TSESTree.JSXElement | TSESTree.JSXFragment;

/** Comments such as `@jsx h` override the project's settings. */
function withPragmas(settings: Settings, leadingComments: string): Settings {
  const pragma = (name: string): string | undefined => new RegExp(`@${name}\\s+([^\\s*]+)`).exec(leadingComments)?.[1];
  const [factory, source] = [pragma('jsx'), pragma('jsxImportSource')];
  const stated = (['classic', 'automatic'] as const).find((runtime) => runtime === pragma('jsxRuntime'));
  const implied = source && settings.jsxRuntime !== 'development' ? 'automatic' : undefined;
  return {
    ...settings,
    jsxRuntime: stated ?? implied ?? settings.jsxRuntime ?? (factory ? 'classic' : undefined),
    jsxFactory: factory ?? settings.jsxFactory,
    jsxFragment: pragma('jsxFrag') ?? settings.jsxFragment,
    jsxImportSource: source ?? settings.jsxImportSource,
  };
}

function dotted(cause: Node, path: string): Expression {
  const [first, ...rest] = path.split('.');
  const root: Expression = first === 'this' ? make(cause, 'ThisExpression') : identifier(cause, first);
  return rest.reduce((object: Expression, name) => property(cause, object, name), root);
}

function spelling(name: TSESTree.JSXTagNameExpression): string {
  if (name.type === 'JSXIdentifier') return name.name;
  if (name.type === 'JSXNamespacedName') return `${name.namespace.name}:${name.name.name}`;
  return `${spelling(name.object)}.${name.property.name}`;
}

function tagOf({ openingElement: { name } }: TSESTree.JSXElement): Expression {
  const text = spelling(name);
  const isIntrinsic = name.type !== 'JSXMemberExpression' && text !== 'this' && /^[a-z]|[-:]/.test(text);
  return isIntrinsic ? literal(name, text) : dotted(name, text);
}

const entry = (cause: Node, name: string, value: Node): Node =>
  make(cause, 'Property', { key: literal(cause, name), value, kind: 'init', computed: false, method: false });

/** typescript-estree decodes character references in text, but not in attributes. */
function decoded(value: TSESTree.Literal): Node {
  if (!value.raw?.includes('&')) return value;
  const [statement] = parse(`<a b=${value.raw} />`, { jsx: true }).body as TSESTree.ExpressionStatement[];
  const [attribute] = (statement.expression as TSESTree.JSXElement).openingElement.attributes;
  return { ...(attribute as TSESTree.JSXAttribute).value, range: value.range } as Node;
}

function propsOf(element: Element): Node[] {
  return (element.type === 'JSXElement' ? element.openingElement.attributes : []).map((attribute) => {
    if (attribute.type === 'JSXSpreadAttribute')
      return make(attribute, 'SpreadElement', { argument: attribute.argument });
    const value = attribute.value ?? literal(attribute, true);
    if (value.type === 'Literal') return entry(attribute, spelling(attribute.name), decoded(value));
    return entry(
      attribute,
      spelling(attribute.name),
      value.type === 'JSXExpressionContainer' ? value.expression : value,
    );
  });
}

function childrenOf(element: Element): Node[] {
  return element.children.flatMap((child): Node[] => {
    if (child.type === 'JSXSpreadChild') return [make(child, 'SpreadElement', { argument: child.expression })];
    if (child.type === 'JSXExpressionContainer')
      return child.expression.type === 'JSXEmptyExpression' ? [] : [child.expression];
    if (child.type !== 'JSXText') return [child];
    // Lines are trimmed where they meet, and joined by a space.
    const lines = child.value.split(/[ \t]*[\r\n][ \t\r\n]*/).filter((line) => line !== '');
    return lines.length > 0 ? [literal(child, lines.join(' '))] : [];
  });
}

const object = (cause: Node, properties: Node[]): Node => make(cause, 'ObjectExpression', { properties });

function classicCall(element: Element, settings: Settings): Expression {
  const { jsxFactory = 'React.createElement', jsxFragment = 'React.Fragment' } = settings;
  const tag = element.type === 'JSXElement' ? tagOf(element) : dotted(element, jsxFragment);
  const props = propsOf(element);
  const propsOrNull = props.length > 0 ? object(element, props) : literal(element, null);
  return expression(element)`${dotted(element, jsxFactory)}(${tag}, ${propsOrNull}, ${childrenOf(element)})`;
}

function automaticCall(element: Element, isDevelopment: boolean, imported: (name: string) => Node): Expression {
  const tag = element.type === 'JSXElement' ? tagOf(element) : imported('Fragment');
  const all = propsOf(element);
  const key = all.find((each) => each.type === 'Property' && (each.key as TSESTree.Literal).value === 'key');
  const props = all.filter((each) => each !== key);
  const children = childrenOf(element);
  const isList = children.length > 1 || children.at(0)?.type === 'SpreadElement';
  if (children.length > 0) {
    props.push(entry(element, 'children', isList ? expression(element)`[${children}]` : children[0]));
  }
  const keys = key?.type === 'Property' ? [key.value] : [];
  const rest = isDevelopment ? [keys.at(0) ?? expression(element)`void 0`, literal(element, isList)] : keys;
  const factory = imported(isDevelopment ? 'jsxDEV' : isList ? 'jsxs' : 'jsx');
  return expression(element)`${factory}(${tag}, ${object(element, props)}, ${rest})`;
}

/** Without a setting, the file tells: the classic runtime needs its factory in scope, the automatic one a module. */
function runtimeOf(program: TSESTree.Program, settings: Settings, canImport: boolean): Settings['jsxRuntime'] {
  if (!canImport) return 'classic';
  if (settings.jsxRuntime) return settings.jsxRuntime;
  if (settings.jsxImportSource) return 'automatic';
  return settings.jsxFactory || scopeOf(program).includes('React') ? 'classic' : 'automatic';
}

/** Turns elements into calls of the project's JSX factory. */
export function desugarJsx(program: TSESTree.Program, text: string, project: () => Settings, canImport: boolean): void {
  let hasJsx = false as boolean;
  forEachNode(program, ({ type }) => (hasJsx ||= type.startsWith('JSX')));
  if (!hasJsx) return;
  const settings = withPragmas(project(), text.slice(0, program.body.at(0)?.range[0]));
  const runtime = runtimeOf(program, settings, canImport);
  const firstUses = new Map<string, Node>();
  rewrite(program, (node) => {
    if (node.type !== 'JSXElement' && node.type !== 'JSXFragment') return node;
    if (runtime === 'classic') return classicCall(node, settings);
    return automaticCall(node, runtime === 'development', (name) => {
      if (!firstUses.has(name)) firstUses.set(name, node);
      return temporary(node, name);
    });
  });

  const [cause] = firstUses.values();
  if (!cause) return;
  const runtimeModule = `${settings.jsxImportSource ?? 'react'}/jsx-${runtime === 'development' ? 'dev-' : ''}runtime`;
  const specifiers = [...firstUses].map(([name, use]) =>
    make(use, 'ImportSpecifier', { imported: identifier(use, name), local: temporary(use, name) }),
  );
  prepend(program.body, [
    make(cause, 'ImportDeclaration', { specifiers, source: literal(cause, runtimeModule), attributes: [] }),
  ]);
}
