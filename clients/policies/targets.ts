import type { IRFunction } from '../../frontend/ir/functions.ts';
import type { ObjectTemplate, Realm, ValueTemplate } from '../../models/templates.ts';

/** The functions that a policy is about. */
export interface Target {
  /** What a call of it is likely to be written with. */
  readonly lastName: string;
  readonly isBuiltin: boolean;
  includes(fn: IRFunction): boolean;
}

const templatesOf = (value: ValueTemplate | undefined, realm: Realm): ObjectTemplate[] =>
  (value ?? []).flatMap((atom) => (atom.kind === 'builtin' && realm.template(atom.name)) || []);

/** What the objects have or inherit under the key. */
function membersOf(owners: readonly ObjectTemplate[], key: string, realm: Realm): ObjectTemplate[] {
  const holders = new Set(owners);
  const members: ObjectTemplate[] = [];
  for (const holder of holders) {
    const property = holder.property(key);
    if (property) members.push(...templatesOf(property.value, realm));
    else for (const prototype of templatesOf(holder.prototype, realm)) holders.add(prototype);
  }
  return members;
}

/** The code of the built-ins at a path from the global object, or from a core module such as `node:fs`. */
function builtinsAt(path: string, realm: Realm): IRFunction[] {
  const keys = path.split('.');
  const start = realm.template(keys[0].startsWith('node:') ? keys.shift()! : 'globalThis');
  const found = keys.reduce((owners, key) => membersOf(owners, key, realm), start ? [start] : []);
  return found.flatMap(({ code }) => (typeof code === 'object' ? code : []));
}

export function targetOf(written: string, realm: Realm): Target {
  // A name may have a `#` too, as in `Router#handle`, but only a file has an ending before it.
  const mark = /^[^#]*\.([cm]?[jt]s|[jt]sx|x?html?)#/i.test(written) ? written.indexOf('#') : -1;
  const [file, name] = mark < 0 ? [undefined, written] : [written.slice(0, mark), written.slice(mark + 1)];
  const lastName = name.split(/[.#]/).at(-1)!;
  const builtins = new Set(file === undefined ? builtinsAt(name, realm) : []);
  if (builtins.size > 0) return { lastName, isBuiltin: true, includes: (fn) => builtins.has(fn) };

  // Names are relative to a root that depends on the entries, so a file is known by the end of its path.
  const isInFile = ({ site }: IRFunction): boolean =>
    !file || site.file.path.replaceAll('\\', '/').endsWith(`/${file}`);
  const includes = (fn: IRFunction): boolean =>
    fn.role === 'source' && !fn.isTopLevel && isInFile(fn) && (fn.name === name || fn.site.file.nameOf(fn) === name);
  return { lastName, isBuiltin: false, includes };
}
