// A template says which functions its framework calls. That must hold where the framework's own code is not installed,
// and for an analysis that loses them in the framework's tables. So compiled code also offers them to a model.
import { UNKNOWN_OBJECT, helperCall, madeCall } from '../helpers.ts';
import { forEachNode, isNode, type AnyNode } from '../tree.ts';
import { kindOf } from './written.ts';

/** What is known of a framework's run-time functions. */
export interface Runtime {
  /** The modules that they come from. */
  readonly modules: RegExp;
  /** Those that call an argument, though it need not be a function expression. */
  readonly callers: RegExp;
  /** Those that call the methods of an argument, or of the elements of one. */
  readonly methodCallers: RegExp;
  /** Those that call an argument, and then the methods of what it gives. */
  readonly factoryCallers?: RegExp;
}

export const WITNESS = '$$contourRuntime';

export const declareWitness = (expression = UNKNOWN_OBJECT): string =>
  `function ${WITNESS}() { return ${expression}; }`;

const isMade = (node: AnyNode): boolean => node.synthetic === true;

const offered = (value: AnyNode, helper: string): AnyNode =>
  helperCall(helper, [value, madeCall(WITNESS, [], value)], value);

/** By local name, what is imported from the framework. A namespace has the empty name. */
function importedNames(program: AnyNode, modules: RegExp): Map<unknown, string> {
  const names = new Map<unknown, string>();
  for (const { type, source, specifiers } of program.body as AnyNode[]) {
    if (type !== 'ImportDeclaration' || !modules.test((source as AnyNode).value as string)) continue;
    for (const { local, imported } of specifiers as AnyNode[])
      names.set((local as AnyNode).name, isNode(imported) ? (imported.name as string) : '');
  }
  return names;
}

const mayBeFunction = (node: AnyNode): boolean =>
  /^(Identifier|(Member|Chain|Conditional|Logical|Function|ArrowFunction)Expression)$/.test(node.type) ||
  node.type === 'CallExpression';

function helperFor(name: string, { callers, methodCallers, factoryCallers }: Runtime): string | undefined {
  if (factoryCallers?.test(name)) return 'offerFactory';
  if (methodCallers.test(name)) return 'offerMethods';
  return callers.test(name) ? 'offerCallback' : undefined;
}

export function offerCallbacks(program: AnyNode, runtime: Runtime): void {
  const imports = importedNames(program, runtime.modules);
  const helperOf = ({ type, name, object, property }: AnyNode): string | undefined => {
    if (type !== 'MemberExpression') return imports.get(name);
    return imports.get((object as AnyNode).name) === '' ? ((property as AnyNode).name as string) : undefined;
  };
  /** By value, the helper that it is offered to. */
  const offers = new Map<unknown, string>();
  const offer = (value: unknown, helper = 'offerCallback'): void => {
    if (!isNode(value) || offers.has(value)) return;
    if (value.type === 'ArrayExpression') for (const element of value.elements as unknown[]) offer(element, helper);
    // What the framework itself makes is no callback, unless it merely unwraps one.
    const isFrameworks =
      value.type === 'CallExpression' && !/^(unref|get|undefined)$/.test(`${helperOf(value.callee as AnyNode)}`);
    if (helper === 'offerMethods' ? value.type === 'ObjectExpression' || mayBeFunction(value) : mayBeFunction(value))
      if (!isFrameworks) offers.set(value, helper);
  };
  const unoffered = new Set<unknown>();
  forEachNode(program, (node) => {
    if (kindOf(node) === 'method') unoffered.add(node.value);
    if (node.type === 'CallExpression') {
      unoffered.add(node.callee);
      const name = helperOf(node.callee as AnyNode) ?? '';
      const helper = helperFor(name, runtime);
      if (helper) for (const argument of node.arguments as unknown[]) offer(argument, helper);
    }
    if (!isMade(node) || unoffered.has(node)) return;
    if (node.type.endsWith('FunctionExpression') || node.type === 'ArrayExpression') offer(node);
    if (node.type !== 'ObjectExpression') return;
    const members = node.properties as AnyNode[];
    for (const member of members) if (member.type === 'Property' && !kindOf(member)) offer(member.value);
    if (members.some(kindOf)) offers.set(node, 'offerOwnMethods');
  });

  const holders: AnyNode[] = [];
  forEachNode(program, (node) => holders.push(node));
  const replaced = (value: unknown): unknown =>
    offers.has(value) ? offered(value as AnyNode, offers.get(value)!) : value;
  for (const holder of holders) {
    if (holder.type === 'Property' && offers.has(holder.value)) holder.shorthand = false;
    for (const [field, value] of Object.entries(holder)) {
      if (field !== 'key' || holder.computed)
        holder[field] = Array.isArray(value) ? value.map(replaced) : replaced(value);
    }
  }
}
