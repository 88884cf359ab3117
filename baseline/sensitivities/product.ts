import { Context, type Call, type Sensitivity } from './sensitivity.ts';

const factorOf = (context: Context, position: number): Context => context.factors[position] ?? Context.EMPTY;

const combine = (factors: readonly Context[]): Context =>
  new Context(
    factors.map(({ key }) => `(${key})`),
    factors,
  );

/** Distinguishes what any of the factors does. If one of them limits its contexts, the limits hold for the product. */
export const product = (...factors: readonly Sensitivity[]): Sensitivity => ({
  enter(caller, call, coarseness) {
    const contexts = factors.map((factor, i) => {
      const heapContextOf: Call['heapContextOf'] = (object) => factorOf(call.heapContextOf(object), i);
      return factor.enter(factorOf(caller, i), { ...call, heapContextOf }, coarseness);
    });
    return contexts.every((context) => context !== undefined) ? combine(contexts) : undefined;
  },
  allocate: (context, isNew) => combine(factors.map((factor, i) => factor.allocate(factorOf(context, i), isNew))),
  limits: factors.find((factor) => factor.limits)?.limits,
  followsDeterminacy: factors.some((factor) => factor.followsDeterminacy),
  splitsReceivers: factors.some((factor) => factor.splitsReceivers),
  rounds: Math.max(...factors.map((factor) => factor.rounds ?? 0)),
});
