import { findProperty, templateAt, type Census, type RealMember } from '../../../models/generator/census.ts';
import type { Atom, PropertyTemplate, Realm } from '../../../models/templates.ts';

function kindOf(realm: Realm, atom: Atom): string {
  if (atom.kind === 'constant') return atom.value === null ? 'null' : typeof atom.value;
  if (atom.kind === 'any') return atom.type === 'index' ? 'number' : atom.type;
  if (atom.name === 'unknownObject') return 'unknown';
  return realm.template(atom.name)?.class === 'Symbol' ? 'symbol' : 'object';
}

/** Objects and functions are not told apart, nor is what a getter of either side gives. */
function wrongKinds(realm: Realm, { kinds }: RealMember, { value, optional }: PropertyTemplate): string[] {
  if (!value) return [];
  const modelled = new Set([...value.map((atom) => kindOf(realm, atom)), ...(optional ? ['undefined'] : [])]);
  if (modelled.has('unknown')) modelled.add('object');
  return kinds.filter((kind) => kind !== 'unknown' && !modelled.has(/^(=|function)/.test(kind) ? 'object' : kind));
}

/** A line for each member of the census that the models lack, or whose value they exclude. */
export function memberFaults(realm: Realm, census: Census): string[] {
  return [...census].flatMap(([path, members]) => {
    // If the owner is missing, the line about it says so.
    const owner = templateAt(realm, path);
    if (!owner) return /[.#]/.test(path) ? [] : [`${path} is missing`];
    return [...members].flatMap(([key, member]) => {
      const property = findProperty(realm, owner, key);
      if (!property) return [`${path}.${key} is missing`];
      // A prototype holds placeholders, where the models have the values of instances.
      if (path.endsWith('.prototype')) return [];
      return wrongKinds(realm, member, property).map((kind) => `${path}.${key} may be ${kind}`);
    });
  });
}
