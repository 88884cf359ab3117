import { packagePath } from '../../frontend/package-root.ts';

/** What Node is given to run the `contour` command. */
export const COMMAND: readonly string[] = process.env.CONTOUR_BUILD_IS_CURRENT
  ? [packagePath('dist/cli/main.js')]
  : ['--import', import.meta.resolve('tsx'), packagePath('cli/main.ts')];
