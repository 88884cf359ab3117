import { InputError } from '../../input-error.ts';
import { JsonFile } from '../../syntax/json.ts';

/** One thing that a user does on a page. Selectors are Playwright's, which include those of CSS. */
export type PageAction =
  | readonly [verb: 'click' | 'dblclick' | 'hover' | 'check' | 'uncheck' | 'waitFor', selector: string]
  | readonly [verb: 'fill' | 'type' | 'press' | 'select', selector: string, value: string]
  | readonly [verb: 'wait', milliseconds: number];

const SELECTOR = ['a selector'];
const SELECTOR_AND_TEXT = ['a selector', 'a text'];
const MILLISECONDS = 'a number of milliseconds';

const OPERANDS: ReadonlyMap<unknown, readonly string[]> = new Map<PageAction[0], string[]>([
  ['click', SELECTOR],
  ['dblclick', SELECTOR],
  ['hover', SELECTOR],
  ['check', SELECTOR],
  ['uncheck', SELECTOR],
  ['waitFor', SELECTOR],
  ['fill', SELECTOR_AND_TEXT],
  ['type', SELECTOR_AND_TEXT],
  ['press', ['a selector', 'a key']],
  ['select', ['a selector', 'an option']],
  ['wait', [MILLISECONDS]],
]);

function faultOf(action: unknown): string | undefined {
  const [verb, ...operands] = Array.isArray(action) ? (action as unknown[]) : [];
  const expected = OPERANDS.get(verb);
  if (!expected) return `an action is a list that starts with one of ${[...OPERANDS.keys()].join(', ')}`;
  const fits = (operand: unknown, index: number): boolean =>
    expected[index] === MILLISECONDS ? typeof operand === 'number' && operand >= 0 : typeof operand === 'string';
  return operands.length === expected.length && operands.every(fits)
    ? undefined
    : `${String(verb)} takes ${expected.join(' and ')}`;
}

/** Takes the list, or the path of a JSON file that holds it. Throws an InputError. */
export function checkActions(given: string | readonly PageAction[]): readonly PageAction[] {
  const file = typeof given === 'string' ? new JsonFile(given) : undefined;
  const actions = file ? file.value : given;
  if (!Array.isArray(actions)) throw new InputError(`${file?.place([]) ?? 'actions'}: expected a list of actions`);
  actions.forEach((action, index) => {
    const fault = faultOf(action);
    if (fault) throw new InputError(`${file?.place([index]) ?? `action ${index + 1}`}: ${fault}`);
  });
  return actions as PageAction[];
}
