import { NULLISH, type Value } from '../domains/values.ts';
import { Context, type Call, type Sensitivity } from './sensitivity.ts';

const VAGUE = '*';
/** Later arguments are rarely what a function's behaviour turns on. */
const MAX_ARGUMENTS = 8;

/** Names a value that is one constant or one object. */
function signature(value: Value): string {
  if (value.isConstant) {
    const { constant } = value;
    if (typeof constant === 'string') return constant.length <= 64 ? `'${constant}` : VAGUE;
    return String(constant);
  }
  const only = value.withoutFlags(NULLISH).onlyObject;
  return only ? `#${only.id}` : VAGUE;
}

const functionSignature = (value: Value): string =>
  value.objects.length === 1 && value.objects[0].isCallable ? `#${value.objects[0].id}` : VAGUE;

function partsOf({ callee, receiver, args, site, newTarget }: Call, coarseness: number): string[] {
  const closure = signature(callee);
  const leading = args.leading.slice(0, MAX_ARGUMENTS);
  const where = site?.key ?? '';
  if (coarseness === 0) {
    const parts = [signature(receiver), ...leading.map(signature)];
    const needsSite = parts.includes(VAGUE) || newTarget.objects.length > 0 || !args.isExact;
    return [closure, needsSite ? where : '', ...parts];
  }
  return coarseness === 1 ? [closure, where, ...leading.map(functionSignature)] : [where];
}

/**
 * A context per closure and per constant or single-object argument; where those say little, also per call site.
 * Objects are kept apart by the whole context.
 */
export const determinate: Sensitivity = {
  enter: (_, call, coarseness) => new Context(partsOf(call, coarseness)),
  allocate: (context) => context,
  limits: [Number(process.env.L0 ?? 32), Number(process.env.L1 ?? 32), Number(process.env.L2 ?? 32)],
  followsDeterminacy: true,
};
