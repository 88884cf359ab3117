import * as assert from 'uvu/assert';
import { InputError } from '../../frontend/input-error.ts';

/** The message of the InputError that `action` throws, with paths relative to `folder`. */
export function inputErrorOf(action: () => unknown, folder?: string): string {
  try {
    action();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return folder ? error.message.replaceAll(`${folder}/`, '') : error.message;
  }
  return assert.unreachable('no error was thrown') as never;
}
