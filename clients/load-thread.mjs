/**
 * Loads a thread's script when the sources run uncompiled: a worker does not inherit its parent's loader. The test
 * runner says if the build is up to date, as that starts several times faster.
 */
export async function loadThread(name) {
  if (process.env.CONTOUR_BUILD_IS_CURRENT) return import(`../dist/clients/${name}.js`);
  (await import('tsx/esm/api')).register();
  return import(`./${name}.ts`);
}
