// The decorators of `experimentalDecorators`, which get a prototype, a key and a property descriptor.
import type { TSESTree } from '@typescript-eslint/typescript-estree';
import { expression, literal, members, nameOf, statements, temporary } from './build.ts';
import type { Class, Expression, Member, Node, Statement } from './build.ts';
import { captureKey, constructorOf, expandAccessor } from './class-fields.ts';

export type Decoratable = TSESTree.MethodDefinition | TSESTree.PropertyDefinition | TSESTree.AccessorProperty;

/** The code that goes before and after a decorated class. */
export interface Surroundings {
  readonly before: Statement[];
  readonly after: Statement[];
}

interface Use {
  readonly decorator: TSESTree.Decorator;
  /** The position of the parameter that it decorates, if it does. */
  readonly parameter?: number;
}

/** Removes the decorators of a node and returns them. */
export const takeDecorators = (node: Node): TSESTree.Decorator[] =>
  'decorators' in node ? (node.decorators?.splice(0) ?? []) : [];

function takeUses(node: Node, params: readonly Node[]): Use[] {
  const own = takeDecorators(node).map((decorator) => ({ decorator }));
  const ofParameters = params.flatMap((param, parameter) =>
    takeDecorators(param).map((decorator) => ({ decorator, parameter })),
  );
  // Metadata is listed last, so that it is in place when the others run.
  const isMetadata = ({ decorator }: Use): number => Number('synthetic' in decorator);
  return [...own, ...ofParameters].sort((a, b) => isMetadata(a) - isMetadata(b));
}

/** Decorators are evaluated from first to last, and applied from last to first. */
function applyAll(
  uses: readonly Use[],
  apply: (decorator: Node, parameter: number | undefined) => Statement[],
): Statement[] {
  const variables = uses.map(({ decorator }, index) => temporary(decorator, `decorator${index}`));
  return [
    ...uses.flatMap(
      ({ decorator }, index) => statements(decorator)`const ${variables[index]} = ${decorator.expression};`,
    ),
    ...uses
      .map(({ parameter }, index) => apply(variables[index], parameter))
      .reverse()
      .flat(),
  ];
}

function decorateMember(member: Decoratable, uses: readonly Use[], key: Expression): Statement[] {
  const target = member.static ? expression(member)`this` : expression(member)`this.prototype`;
  const descriptor =
    member.type === 'PropertyDefinition'
      ? expression(member)`void 0`
      : expression(member)`Object.getOwnPropertyDescriptor(_target, ${key})`;
  const applications = applyAll(uses, (decorator, parameter) =>
    parameter === undefined
      ? statements(decorator)`_descriptor = ${decorator}(_target, ${key}, _descriptor) || _descriptor;`
      : statements(decorator)`${decorator}(_target, ${key}, ${parameter});`,
  );
  return statements(member)`{
    const _target = ${target};
    let _descriptor = ${descriptor};
    ${applications};
    if (_descriptor) Object.defineProperty(_target, ${key}, _descriptor);
  }`;
}

/** `binding` is the variable that the class is assigned to. */
export function applyLegacyDecorators(node: Class, binding: Node): Surroundings {
  const before: Statement[] = [];
  const ofInstance: Statement[] = [];
  const ofStatics: Statement[] = [];
  const classUses = takeUses(node, constructorOf(node)?.params ?? []);
  const body = node.body.body.flatMap((element): Member[] => {
    if (element.type === 'StaticBlock') return [element];
    const member = element as Decoratable;
    const uses = takeUses(member, member.type === 'MethodDefinition' ? member.value.params : []);
    const isAccessor = member.type === 'AccessorProperty';
    if (uses.length === 0 && !isAccessor) return [member];
    const key = member.computed ? captureKey(member) : literal(member, nameOf(member.key));
    if (member.computed) before.push(...statements(member)`let ${key};`);
    if (uses.length > 0) (member.static ? ofStatics : ofInstance).push(...decorateMember(member, uses, key));
    return isAccessor ? expandAccessor(member) : [member];
  });
  node.body.body = [
    ...members(node)`static { ${binding} = this; }`,
    ...body,
    ...members(node.body)`static { ${ofInstance}; ${ofStatics}; }`,
  ];
  const after = applyAll(classUses, (decorator, parameter) =>
    parameter === undefined
      ? statements(decorator)`${binding} = ${decorator}(${binding}) || ${binding};`
      : statements(decorator)`${decorator}(${binding}, void 0, ${parameter});`,
  );
  return { before, after };
}
