import type * as Parse5 from 'parse5';

type Element = Parse5.DefaultTreeAdapterTypes.Element;

const OF_CONTROLS = 'form name type value disabled validity checkValidity reportValidity setCustomValidity';

/** What handler attributes commonly take from their element, by its tag. */
const MEMBERS: ReadonlyMap<string, string> = new Map([
  ['input', `${OF_CONTROLS} checked files defaultValue valueAsNumber select`],
  ['textarea', `${OF_CONTROLS} defaultValue select`],
  ['select', `${OF_CONTROLS} options selectedIndex selectedOptions`],
  ['button', OF_CONTROLS],
  ['form', 'name action method elements submit requestSubmit reset checkValidity reportValidity'],
  ['a', 'href hash target'],
  ['img', 'src alt width height naturalWidth naturalHeight'],
]);

const CONTROL = /^(input|textarea|select|button|output|fieldset)$/;

function formAround({ parentNode }: Element): Element | undefined {
  if (!parentNode || !('tagName' in parentNode)) return undefined;
  return parentNode.tagName === 'form' ? parentNode : formAround(parentNode);
}

function fieldNamesIn(element: Element): string[] {
  const own = CONTROL.test(element.tagName) ? element.attrs.filter(({ name }) => name === 'name' || name === 'id') : [];
  const inner = element.childNodes.flatMap((child) => ('tagName' in child ? fieldNamesIn(child) : []));
  return [...own.map(({ value }) => value), ...inner];
}

/** Names that an element or its form has by its markup, although the models know only that some elements have them. */
export function certainMembersOf(element: Element): string[] {
  const form = element.tagName === 'form' ? element : CONTROL.test(element.tagName) ? formAround(element) : undefined;
  return [...new Set([...(MEMBERS.get(element.tagName)?.split(' ') ?? []), ...(form ? fieldNamesIn(form) : [])])];
}
