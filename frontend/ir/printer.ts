import type { Block, Code } from './functions.ts';
import {
  FIRST_PARAMETER,
  NONE,
  type Instruction,
  type InstructionOf,
  type KeyOperand,
  type Primitive,
  type Register,
  type Terminator,
  type Test,
} from './instructions.ts';
import { definedRegister } from './operands.ts';

const ENTRY_NAMES = ['callee', 'this', 'new.target', 'outer'];

const register = (id: Register): string => (id === NONE ? '_' : id < FIRST_PARAMETER ? ENTRY_NAMES[id] : `r${id}`);

const registers = (ids: readonly Register[]): string => ids.map(register).join(', ');

function literal(value: Primitive): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  return Object.is(value, -0) ? '-0' : String(value);
}

function member({ object, key }: { object: Register; key: KeyOperand }): string {
  if (typeof key !== 'string') return `${register(object)}[${register(key)}]`;
  return /^[a-z_$][\w$]*$/i.test(key) ? `${register(object)}.${key}` : `${register(object)}[${literal(key)}]`;
}

const variable = (step: InstructionOf<'load' | 'store'>): string =>
  `${register(step.scope)}${'^'.repeat(step.depth)}.${step.variable.name}`;

const invocation = (step: InstructionOf<'call' | 'construct'>): string =>
  `${step.explicit ? '' : 'implicit '}${step.op} ${register(step.callee)}(${step.spread ? '...' : ''}${registers(step.args)})`;

function test(condition: Test): string {
  if (condition.kind === 'typeof') return `of type ${condition.type}`;
  return condition.kind === 'equals' ? literal(condition.value) : condition.kind;
}

function operation(step: Instruction): string {
  switch (step.op) {
    case 'constant':
      return literal(step.value);
    case 'uninitialized':
      return step.op;
    case 'checkInitialized':
      return `checkInitialized ${register(step.source)} ${step.name}`;
    case 'move':
      return register(step.source);
    case 'builtin':
      return `builtin ${step.name}`;
    case 'unary':
      return `${step.operator} ${register(step.source)}`;
    case 'binary':
      return `${register(step.left)} ${step.operator} ${register(step.right)}`;
    case 'assume':
      return `assume ${register(step.target)} is ${step.holds ? '' : 'not '}${test(step.test)}`;
    case 'closure':
      return `closure ${step.fn.name || '(anonymous)'} in ${register(step.scope)}`;
    case 'object':
      return `{${step.keys.map((key, index) => `${key}: ${register(step.values[index])}`).join(', ')}}`;
    case 'array':
      return `[${registers(step.elements)}]`;
    case 'regexp':
      return `/${step.pattern}/${step.flags}`;
    case 'arguments':
      return step.unaliased > 0 ? `arguments, ${step.unaliased} unaliased` : 'arguments';
    case 'rest':
      return `rest from ${step.from}`;
    case 'get':
      return member(step);
    case 'set':
      return `${member(step)} = ${register(step.value)}`;
    case 'delete':
      return `delete ${member(step)}`;
    case 'define':
      return `define ${step.enumerable ? '' : 'hidden '}${step.kind} ${member(step)} = ${register(step.value)}`;
    case 'newScope': {
      const values = step.scope.variables.map(({ name }, index) => `${name}: ${register(step.values[index])}`);
      return `newScope {${values.join(', ')}} in ${register(step.parent)}`;
    }
    case 'staticScope':
      return 'staticScope';
    case 'load':
      return `load ${variable(step)}`;
    case 'store':
      return `store ${variable(step)} = ${register(step.value)}`;
    case 'loadGlobal':
      return `loadGlobal ${step.name}${step.optional ? '?' : ''}`;
    case 'storeGlobal':
      return `storeGlobal ${step.mode} ${step.name} = ${register(step.value)}`;
    case 'declareGlobal':
      return `declareGlobal ${step.deletable ? 'deletable ' : ''}${step.kind} ${step.name}`;
    case 'call':
      return invocation(step) + (step.receiver === NONE ? '' : ` on ${register(step.receiver)}`);
    case 'construct':
      return invocation(step) + (step.newTarget === step.callee ? '' : ` for ${register(step.newTarget)}`);
    case 'eval':
      return `eval ${register(step.source)} in ${register(step.scope)}`;
    case 'intrinsic':
      return `$${step.name}(${[...(step.literal ? [literal(step.literal)] : []), ...step.args.map(register)].join(', ')})`;
  }
}

export function printInstruction(step: Instruction): string {
  const target = step.op === 'assume' ? NONE : definedRegister(step);
  return target === NONE ? operation(step) : `${register(target)} = ${operation(step)}`;
}

function printTerminator(step: Terminator): string {
  switch (step.op) {
    case 'jump':
      return `jump b${step.next.index}`;
    case 'branch':
      return `branch ${register(step.condition)} ? b${step.then.index} : b${step.otherwise.index}`;
    case 'split':
      return `split ${register(step.target)}, b${step.next.index}`;
    default:
      return `${step.op} ${register(step.value)}`;
  }
}

function printBlock(block: Block): string[] {
  const caught = block.exception === NONE ? '' : ` catch ${register(block.exception)}`;
  const handler = block.handler ? ` throws to b${block.handler.index}` : '';
  const steps = [...block.instructions.map(printInstruction), printTerminator(block.terminator)];
  return [`b${block.index}${caught}${handler}:`, ...steps.map((line) => `  ${line}`)];
}

export const printCode = (code: Code): string => code.blocks.flatMap(printBlock).join('\n');
