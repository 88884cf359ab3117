import type { ObjectTemplate, PropertyTemplate, Realm } from '../../models/templates.ts';

/** The features of test262 that Node 20 lacks and the models have. */
export const NEWER_FEATURES: ReadonlySet<string> = new Set([
  ...['Array.fromAsync', 'Error.isError', 'Float16Array', 'Math.sumPrecise', 'RegExp.escape', 'array-grouping'],
  ...['explicit-resource-management', 'iterator-helpers', 'iterator-includes', 'Iterator.prototype.join'],
  ...['iterator-sequencing', 'joint-iteration', 'json-parse-with-source', 'promise-try', 'promise-with-resolvers'],
  ...['arraybuffer-transfer', 'set-methods', 'uint8array-base64', 'upsert'],
]);

/**
 * The models leave open whether an engine has the newer built-ins. A test runs on one engine, and its harness asks for
 * some of them, so it can be exact only in a realm where they are all present or all absent.
 */
export function decideEdition(realm: Realm, hasNewer: boolean): Realm {
  const decide = (property: PropertyTemplate | undefined): PropertyTemplate | undefined =>
    !property?.optional ? property : hasNewer ? { ...property, optional: false } : undefined;
  return {
    template(name): ObjectTemplate | undefined {
      const template = realm.template(name);
      if (!template?.singleton) return template;
      const property = (key: string): PropertyTemplate | undefined => decide(template.property(key));
      return { ...template, property, keys: () => template.keys().filter(property) };
    },
  };
}
