import type { Grammar } from './rules.ts';

/** Functions and classes. A `routine` is a function whose name is never assigned to. */
export const FUNCTIONS: Grammar = {
  function: {
    small: ['(() => <index>)', '((x) => x)', [3, '<$routine>']],
    large: [
      [3, '(function (<:any>, <:any>) <in plain>{ <body> })'],
      [3, '((<:any>) => <in arrow>(<any>))'],
      [2, '((<:any>, <:any>) => <in arrow>{ <body> })'],
      '((<:any> = <index>, ...<:array>) => <in arrow>{ <body> })',
      '(({ a: <:any>, b: <:any> = <index> } = {}) => <in arrow>{ <body> })',
      '(<condition> ? <function> : <function>)',
      '<function>.bind(<object>, <any>)',
      '((<:any>) => () => <in arrow>(<coin> ? <1> : (<1> = <any>)))(0)',
      [0.2, 'new Proxy(<function>, { apply: (target, self, list) => target(...list) })'],
    ],
  },
  body: { small: ['return <any>;'], large: [[4, '<statements> return <any>;'], '<statements>'] },
  methodDefinition: {
    small: [
      [4, '<method>(<:any>) <in method>{ <body> }'],
      [2, 'get g() <in method>{ <body> }'],
      'set g(<:any>) <in method>{ this.<data> = <1>; }',
      [0.5, '[<key>](<:any>) <in method>{ return <any>; }'],
    ],
  },
  generator: {
    small: ['(function* (x) { yield x; })'],
    large: [[4, '(function* (<:any>) <in generator>{ <yielding> <yielding> <body> })']],
  },
  yielding: {
    small: [[3, 'yield <any>;'], 'while (<coin>) yield <any>;', 'yield* [<any>, <any>];'],
    large: ['try { yield <any>; } finally { <effect> }', 'yield* <generator>(<any>);', '<statement>'],
  },
  asyncFunction: {
    small: ['(async (x) => x)'],
    large: [
      [4, '(async function (<:any>) <in async>{ <awaiting> <body> })'],
      [2, '(async (<:any>) => <in async>{ <awaiting> <awaiting> return <any>; })'],
    ],
  },
  awaiting: {
    small: [[3, 'const <+any> = await <awaited>;'], 'while (<coin>) await <awaited>;'],
    large: [
      'try { await <promise>; } <catch>',
      'for await (const <~any> of [<awaited>, <awaited>]) <in loop>{ <statements> }',
      'for await (const <~any> of <asyncGenerator>()) <in loop>{ [<1>][0]; <statements> }',
    ],
  },
  asyncGenerator: { small: ['(async function* () <in generator>{ <yielding> await <index>; <yielding> })'] },
  class: {
    small: ['(function (x) { this.a = x; })'],
    large: [
      [2, '(function (<:any>) <in plain>{ this.<data> = <1>; this.<method> = <function>; <statement> })'],
      [3, '(class { <element> <element> constructor(<:any>) <in method>{ this.<data> = <1>; <statement> } })'],
      [2, '(class extends (<class>) { <element> <element> })'],
      [2, '(class extends (<class>) { <element> constructor(<:any>) { super(<1>); <in method><statement> } })'],
      '(class { #secret = <index>; n(x) { this.#secret = x; } m(<:any>) <in class>{ <body> } })',
    ],
  },
  element: {
    small: [[5, '<methodDefinition>'], '<conversion>', '<data> = <in field><primitive>;'],
    large: [
      '<method> = <in field><function>;',
      [0.5, 'static <methodDefinition>'],
      [0.3, 'static { <in field><effect> }'],
    ],
  },
};
