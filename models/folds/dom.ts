import { elementNamesOf, notableTagsOf } from '../../frontend/inputs/element-names.ts';
import { elementsOfMarkup, type MarkupElement } from '../../frontend/inputs/markup.ts';
import { percentDecoded } from '../../frontend/inputs/urls.ts';
import { fold, structured, type Fold, type FoldData, type FoldTable } from './fold.ts';
import { ANY_HOLE, HOLES, knownStart } from './outlines.ts';

/** When the host can fire an event: from the event loop only, or also during calls that change the tree, or others. */
export type EventTiming = 'later' | 'onChange' | 'onCall';

const FIRED_BY_CHANGES = /^(blur|focusout|change|beforetoggle|load|unload|pagehide|visibilitychange)$/;
const FIRED_LATER =
  /^((dbl|aux)?click|(mouse|pointer|touch|key|drag|animation|transition|scroll|composition)\w*|drop|wheel|contextmenu|resize|message|storage|error|o(n|ff)line|hashchange|toggle)$|[^a-z]/;

export const eventTiming = (type: string): EventTiming =>
  FIRED_BY_CHANGES.test(type) ? 'onChange' : FIRED_LATER.test(type) ? 'later' : 'onCall';

const SCRIPT_SCHEME = 'javascript:';
const ADDRESS_ATTRIBUTES = ['href', 'xlink:href', 'src', 'action', 'formaction'];
const SPECIAL_ATTRIBUTES = ['id', 'name', 'srcdoc', ...ADDRESS_ATTRIBUTES];

/** Browsers ignore these characters in an address. */
const trimmedAddress = (address: string): string => address.replace(/^[\0- ]+|[\t\n\r]/g, '');

function codeInAddress(address: string): string | null {
  const trimmed = trimmedAddress(address);
  return trimmed.toLowerCase().startsWith(SCRIPT_SCHEME) ? percentDecoded(trimmed.slice(SCRIPT_SCHEME.length)) : null;
}

const mayBe = (outline: string, word: string): boolean =>
  HOLES.test(outline) ? word.startsWith(knownStart(outline).toLowerCase()) : outline.toLowerCase() === word;

const mayStartWith = (outline: string, start: string): boolean =>
  mayBe(outline, start) || outline.toLowerCase().startsWith(start);

function attributeKind(name: string): string {
  if (mayStartWith(name, 'on')) return HOLES.test(name) ? 'unknown' : 'handler';
  const kinds = SPECIAL_ATTRIBUTES.filter((special) => mayBe(name, special));
  if (kinds.length === 0) return 'plain';
  return HOLES.test(name) ? 'unknown' : ADDRESS_ATTRIBUTES.includes(kinds[0]) ? 'address' : kinds[0];
}

/** Only these can bring code or names. Most markup is spared the parser. */
const NOTABLE = /=|<(script|svg|math|i?frame|\/?[\w-]*[\ufdd0\ufdd1])/i;

/** A handler is the body of a function, which sees the members of its element, its form and the document. */
const handlerSource = (body: string): string =>
  `(function(event){with(document)with(this.form??this)with(this){${body}\n}})`;

const isFraming = ({ tagName, attrs }: MarkupElement): boolean =>
  /^i?frame$/.test(tagName) &&
  attrs.some(({ name, value }) => name === 'srcdoc' || (name === 'src' && !/^(about:blank|javascript:|$)/.test(value)));

/** What markup brings into a page. It `isWhole` unless a hole could bring more, or it has code that is not followed. */
function readMarkup(markup: string): FoldData {
  const elements = markup.includes('<') && NOTABLE.test(markup) ? elementsOfMarkup(markup) : [];
  const attributes = elements.flatMap(({ attrs }) => attrs);
  const handlers = attributes.flatMap(({ name, value }) => {
    const isAddress = ADDRESS_ATTRIBUTES.includes(name);
    const body = isAddress ? codeInAddress(value) : name.startsWith('on') ? value : null;
    return body ? [[isAddress ? 'click' : name.slice('on'.length), handlerSource(body)]] : [];
  });
  const scripts = elements.filter(({ tagName }) => tagName === 'script');
  const texts = scripts.flatMap(({ childNodes }) =>
    childNodes.flatMap((child) => ('value' in child ? child.value : [])),
  );
  const decisive = [
    ...handlers.flat(),
    ...texts,
    ...elements.map(({ tagName }) => tagName),
    ...attributes.map(({ name }) => name),
  ];
  const isWhole =
    !markup.includes(ANY_HOLE) && !/<\/?\ufdd0/.test(markup) && !decisive.some((text) => HOLES.test(text));
  // Code with a hole is followed as if a number stood there, which finds most of what it calls.
  const filled = (text: string): string => text.replace(new RegExp(HOLES, 'g'), '0');
  return new Map<string, FoldData>([
    ['isWhole', isWhole && !elements.some(isFraming)],
    ['handlers', handlers.map((handler) => handler.map(filled))],
    ['scripts', texts.map(filled)],
    ['hasOtherScripts', scripts.some(({ attrs }) => attrs.some(({ name }) => name === 'src' || name === 'type'))],
    ['names', elementNamesOf(elements).filter(([name]) => !name.includes(ANY_HOLE))],
    ['tags', notableTagsOf(elements)],
  ]);
}

/** A fold that is right for outlines too. */
const outlining = (plain: Fold): Fold => ({ ...plain, onOutlines: (...outlines) => plain.run(...outlines) });

/** What texts mean to a page. */
export const DOM_FOLDS: FoldTable = {
  'dom.eventTiming': fold('string', eventTiming),
  'dom.mayBeScriptTag': outlining(fold('boolean', (tag: string) => mayBe(tag.replace(/^\w+:/, ''), 'script'))),
  'dom.mayBeCustomTag': outlining(fold('boolean', (tag: string) => tag.includes('-') || HOLES.test(tag))),
  'dom.mayInsertMarkup': outlining(fold('boolean', (command: string) => mayBe(command, 'inserthtml'))),
  'dom.hasKnownStart': outlining(fold('boolean', (name: string) => !HOLES.test(name[0] ?? ''))),
  'dom.attributeKind': outlining(fold('string', attributeKind)),
  'dom.mayBeScriptAddress': outlining(
    fold('boolean', (text: string) => mayStartWith(trimmedAddress(text), SCRIPT_SCHEME)),
  ),
  'dom.codeInAddress': outlining({ ...fold('string', codeInAddress), result: ['null', 'string'] }),
  'dom.handlerSource': fold('string', handlerSource),
  'dom.readMarkup': outlining(structured(readMarkup)),
};
