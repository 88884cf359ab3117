import { mapChildren, type Node, type Replacement } from './build.ts';

const TYPE_FIELDS = [
  'typeAnnotation',
  'returnType',
  'typeParameters',
  'typeArguments',
  'superTypeArguments',
  'implements',
];

function isTypeLevel(node: Node, field?: string): boolean {
  switch (node.type) {
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
    case 'TSDeclareFunction':
    case 'TSNamespaceExportDeclaration':
    case 'TSIndexSignature':
    case 'TSAbstractMethodDefinition':
    case 'TSAbstractAccessorProperty':
      return true;
    case 'TSAbstractPropertyDefinition':
    case 'PropertyDefinition':
      // Its decorators still run.
      return (node.declare || node.type !== 'PropertyDefinition') && node.decorators.length === 0;
    case 'MethodDefinition':
      return node.value.type === 'TSEmptyBodyFunctionExpression';
    case 'Identifier':
      return field === 'params' && node.name === 'this';
    case 'ImportDeclaration':
    case 'ImportSpecifier':
    case 'TSImportEqualsDeclaration':
      return node.importKind === 'type';
    case 'ExportAllDeclaration':
    case 'ExportSpecifier':
      return node.exportKind === 'type';
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return node.declaration ? isTypeLevel(node.declaration) : node.exportKind === 'type';
    case 'TSEnumDeclaration':
      // The compiler copies the values of a constant enum to where they are used, declared or not.
      return node.declare && !node.const;
    case 'TSModuleDeclaration':
      return node.declare || (node.body?.body ?? []).every((statement) => isTypeLevel(statement));
    default:
      return 'declare' in node && node.declare;
  }
}

function erase(node: Node, field: string): Replacement {
  if (isTypeLevel(node, field)) return [];
  switch (node.type) {
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
      return erase(node.expression, 'expression');
    case 'TSAbstractPropertyDefinition':
      Object.assign(node, { type: 'PropertyDefinition', declare: true });
  }
  eraseTypes(node);
  return node;
}

/** Removes all that exists only for the type checker. */
export function eraseTypes(node: Node): void {
  for (const field of TYPE_FIELDS) if (field in node) Reflect.set(node, field, undefined);
  mapChildren(node, erase);
}
