import { pathToFileURL } from 'node:url';
import type { CustomSensitivity } from '../baseline/sensitivities/custom.ts';
import { InputError } from '../frontend/input-error.ts';
import type { Config } from '../tuner/config/index.ts';

/**
 * The URL of the module that the analysis thread has to load. Only a caller of the API can name one: a config may come
 * with the analyzed code, and so must never make anything run.
 */
export function customModuleOf(
  { sensitivity, overrides }: Pick<Config, 'sensitivity' | 'overrides'>,
  module: string | URL | undefined,
): string | undefined {
  const isNamed = [sensitivity, ...overrides.map((override) => override.sensitivity)].some((name) =>
    name.includes('custom'),
  );
  if (isNamed && module === undefined)
    throw new InputError('the sensitivity "custom" needs the option customSensitivity of the API');
  if (!isNamed && module !== undefined)
    throw new InputError('customSensitivity is given, but the config does not name the sensitivity "custom"');
  return typeof module === 'string' && !module.startsWith('file:') ? pathToFileURL(module).href : module?.toString();
}

export async function loadSensitivity(url: string): Promise<CustomSensitivity> {
  const loaded = (await import(url).catch((error: Error) => {
    throw new InputError(`customSensitivity: cannot load ${url}: ${error.message}`);
  })) as { default?: Partial<CustomSensitivity> };
  if (typeof loaded.default?.enter !== 'function')
    throw new InputError(`customSensitivity: the default export of ${url} has no method enter`);
  return loaded.default as CustomSensitivity;
}
