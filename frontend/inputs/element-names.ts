import type * as Parse5 from 'parse5';

type Element = Parse5.DefaultTreeAdapterTypes.Element;

/** Where a script finds an element by a name. These are the arguments of the models' `declareElementName`. */
export type ElementName = [name: string, isGlobal: boolean, isOfForm: boolean, tag: string];

const GLOBAL_BY_NAME = /^(form|img|embed|object|i?frame)$/;
const OF_FORMS = /^(input|select|textarea|button|fieldset|output|object|img)$|-/;

/** The `id` and `name` attributes of the elements. One that several have is there twice, since it then names a list. */
export function elementNamesOf(elements: readonly Element[]): ElementName[] {
  const names = elements.flatMap(({ tagName, attrs }) =>
    attrs.flatMap(({ name, value }): ElementName[] => {
      if ((name !== 'id' && name !== 'name') || value === '') return [];
      const hasOwnRules = GLOBAL_BY_NAME.test(tagName);
      return [[value, name === 'id' || hasOwnRules, OF_FORMS.test(tagName), hasOwnRules ? tagName : '']];
    }),
  );
  const groups = new Map<string, ElementName[]>();
  for (const name of names) groups.set(name.join('\0'), [...(groups.get(name.join('\0')) ?? []).slice(0, 1), name]);
  return [...groups.values()].flat();
}

/** The tags among them that give a page more kinds of objects. These are the arguments of the models' `expectElement`. */
export const notableTagsOf = (elements: readonly Element[]): string[] =>
  [...new Set(elements.map(({ tagName }) => tagName))].filter((tag) => /^(svg|math|i?frame|object)$/.test(tag));
