import { packagePath } from '../../frontend/package-root.ts';
import type { ObjectTemplate, PropertyTemplate, Realm, ValueTemplate } from '../templates.ts';

/** A member as real hosts have it. */
export interface RealMember {
  /** What `typeof` says, `null`, `unknown` for a getter that was not run, or `=` and a shorter path to the value. */
  readonly kinds: readonly string[];
  readonly enumerable: boolean;
  /** Some version lacks it. */
  readonly optional: boolean;
}

/** Members by the path of their owner, such as `node:fs.Stats.prototype`. A path that ends in `#` means instances. */
export type Census = ReadonlyMap<string, ReadonlyMap<string, RealMember>>;

export const censusPath = (): string => packagePath('models', 'generator', 'node-census.tsv');

const MEMBER = /^(\.?)([^?:]+)(\??):(.*)$/;

/** A line for each owner: its path, and then `key:kind|kind` with `.` before a hidden key and `?` after an optional one. */
export function censusText(census: Census): string {
  const fieldOf = ([key, { kinds, enumerable, optional }]: [string, RealMember]): string =>
    `${enumerable ? '' : '.'}${key}${optional ? '?' : ''}:${kinds.join('|')}`;
  const owners = [...census].filter(([, members]) => members.size > 0);
  return owners.map(([path, members]) => `${[path, ...[...members].map(fieldOf)].join('\t')}\n`).join('');
}

export function parseCensus(text: string): Census {
  const memberOf = (field: string): [string, RealMember] => {
    const [, hidden, key, optional, kinds] = MEMBER.exec(field)!;
    return [key, { kinds: kinds.split('|'), enumerable: !hidden, optional: !!optional }];
  };
  const rows = text.split('\n').flatMap((line) => (/^[^#]/.test(line) ? [line.split('\t')] : []));
  return new Map(rows.map(([path, ...fields]) => [path, new Map(fields.map(memberOf))]));
}

/** What any of the versions has. A version that lacks an owner says nothing about its members. */
export function joinCensuses(censuses: readonly Census[]): Census {
  const paths = new Set(censuses.flatMap((census) => [...census.keys()]));
  const joined = (path: string): Map<string, RealMember> => {
    const owners = censuses.flatMap((census) => census.get(path) ?? []);
    const keys = new Set(owners.flatMap((members) => [...members.keys()]));
    return new Map(
      [...keys].map((key) => {
        const found = owners.flatMap((members) => members.get(key) ?? []);
        const kinds = [...new Set(found.flatMap((member) => member.kinds))];
        return [key, { kinds, enumerable: found[0].enumerable, optional: found.length < owners.length }];
      }),
    );
  };
  return new Map([...paths].map((path) => [path, joined(path)]));
}

const templatesIn = (realm: Realm, value: ValueTemplate | undefined): ObjectTemplate[] =>
  (value ?? []).flatMap((atom) => (atom.kind === 'builtin' ? (realm.template(atom.name) ?? []) : []));

/** The property that a read finds. Of several prototypes the first is that of the declared class. */
export function findProperty(realm: Realm, template: ObjectTemplate, key: string): PropertyTemplate | undefined {
  const own = template.property(key);
  if (own) return own;
  if (template.other)
    return { value: template.other, writable: true, enumerable: true, configurable: true, optional: true };
  const [parent] = templatesIn(realm, template.prototype);
  return parent && findProperty(realm, parent, key);
}

/** The built-in that stands for what a path of the census leads to. */
export function templateAt(realm: Realm, path: string): ObjectTemplate | undefined {
  if (path.endsWith('#')) return realm.template(`${templateAt(realm, path.slice(0, -1))?.name}#`);
  const dot = path.lastIndexOf('.');
  if (dot < 0) return realm.template(path);
  const owner = templateAt(realm, path.slice(0, dot));
  return owner && templatesIn(realm, findProperty(realm, owner, path.slice(dot + 1))?.value)[0];
}
