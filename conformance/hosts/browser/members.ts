import type { Atom, ObjectTemplate, PropertyTemplate, Realm } from '../../../models/templates.ts';

/** For `window`, `Name`, `Name.prototype` and some instances: each own key, with the kind of its value or `accessor`. */
export type Census = Record<string, Record<string, string>>;

/** The instances whose attributes are read, by the name of the built-in that stands for them. */
const SAMPLES = {
  document: 'document',
  'Element#': `['div', 'a', 'input', 'select', 'form', 'img', 'video', 'template', 'iframe', 'table', 'dialog'].map((tag) => document.createElement(tag))`,
  'Text#': `document.createTextNode('')`,
  'Event#': `[MouseEvent, KeyboardEvent, MessageEvent, ErrorEvent, InputEvent].map((Kind) => new Kind('a')).filter((event) => document.body.dispatchEvent(event))`,
  'Navigator#': 'navigator',
  'Location#': 'location',
  'History#': 'history',
  'Screen#': 'screen',
  'Performance#': 'performance',
  'XMLHttpRequest#': 'new XMLHttpRequest()',
  'Request#': `new Request('/')`,
  'Response#': 'new Response()',
  'URL#': 'new URL(location)',
  'AbortSignal#': 'new AbortController().signal',
  'Range#': 'new Range()',
  'CSSStyleProperties#': 'document.body.style',
};

/** An expression that takes the census in a page. */
export const CENSUS_SOURCE = `(() => {
  const census = {};
  const kindOf = (value) => (value === null ? 'null' : typeof value === 'function' ? 'object' : typeof value);
  const spelling = (key) => (typeof key === 'symbol' ? key.description.replace('Symbol.', '@@') : key);
  const list = (path, object) => {
    census[path] = {};
    for (const key of Reflect.ownKeys(object)) {
      const descriptor = Object.getOwnPropertyDescriptor(object, key);
      census[path][spelling(key)] = 'value' in descriptor ? kindOf(descriptor.value) : 'accessor';
    }
  };
  list('globalThis', globalThis);
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    const { value } = Object.getOwnPropertyDescriptor(globalThis, name);
    if (Object(value) !== value || !/^([A-Z]|console$)/.test(name)) continue;
    list(name, value);
    if (Object.hasOwn(value, 'prototype')) list(name + '.prototype', value.prototype);
  }
  const samples = { globalThis, ${Object.entries(SAMPLES)
    .map(([name, source]) => `'${name}': ${source}`)
    .join(', ')} };
  for (const [name, objects] of Object.entries(samples)) {
    [objects].flat().forEach((object, index) => {
      const members = (census[name + ' ' + index] = {});
      for (const key in object) try { members[key] = kindOf(object[key]); } catch {}
    });
  }
  return census;
})()`;

/** The check's own globals, and those of the program that drives the browser. */
const isOfCheck = (key: string): boolean => /^(touches|recordTouch|__playwright\w*|__pw\w*)$/.test(key);

const builtinsIn = (realm: Realm, atoms: readonly Atom[] = []): ObjectTemplate[] =>
  atoms.flatMap((atom) => (atom.kind === 'builtin' ? (realm.template(atom.name) ?? []) : []));

/** What a read of the key may find, along all the chains of prototypes that the object may have. */
function propertiesOf(realm: Realm, owner: ObjectTemplate, key: string): Partial<PropertyTemplate>[] {
  const unlisted = owner.other && !key.startsWith('@@') ? { value: owner.other, optional: true } : undefined;
  const own = owner.property(key) ?? unlisted;
  if (own && !own.optional) return [own];
  return [
    ...(own ? [own] : []),
    ...builtinsIn(realm, owner.prototype).flatMap((each) => propertiesOf(realm, each, key)),
  ];
}

function ownersAt(realm: Realm, path: string): ObjectTemplate[] {
  const [name, part] = path.split(/[. ]/);
  if (name === 'globalThis' || /^\d+$/.test(part)) return [realm.template(name)!];
  const objects = builtinsIn(realm, realm.template('globalThis')!.property(name)?.value);
  return part ? objects.flatMap((object) => builtinsIn(realm, object.property(part)?.value)) : objects;
}

function kindOf(realm: Realm, atom: Atom): string {
  if (atom.kind === 'constant') return atom.value === null ? 'null' : typeof atom.value;
  if (atom.kind === 'any') return atom.type === 'index' ? 'number' : atom.type;
  return realm.template(atom.name)?.class === 'Symbol' ? 'symbol' : 'object';
}

/** A line for each member of the census that the models lack, or whose value they exclude. */
export function memberFaults(realm: Realm, census: Census): string[] {
  const faults = Object.entries(census).flatMap(([path, members]) => {
    // A missing owner has a line of its own, and a foreign one has every member.
    const owners = ownersAt(realm, path);
    if (owners.length === 0 || owners.some(({ name }) => name.startsWith('foreign'))) return [];
    return Object.entries(members).flatMap(([key, kind]) => {
      if (isOfCheck(key)) return [];
      const name = `${path.split(' ')[0]}.${key}`;
      const found = owners.flatMap((owner) => propertiesOf(realm, owner, key));
      if (found.length === 0) return `${name} is missing`;
      if (kind === 'accessor' || found.some(({ value }) => !value)) return [];
      const kinds = found.flatMap(({ value, optional }) => [
        ...value!.map((atom) => kindOf(realm, atom)),
        ...(optional ? ['undefined'] : []),
      ]);
      return kinds.includes(kind) ? [] : `${name} may be ${kind}`;
    });
  });
  return [...new Set(faults)];
}
