/** Bad usage, config or input. The message names the cause and the place; the command line exits with 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}
