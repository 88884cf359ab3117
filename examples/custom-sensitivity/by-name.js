/**
 * Tells calls apart by the strings that they are passed, as in `on('click', handler)`. A call without any stays in
 * its caller's context, so that the helpers of `on` are kept apart too.
 *
 * @type {import('contour-analyzer').CustomSensitivity}
 */
export default {
  enter(caller, { args }) {
    const names = args.map(({ constant }) => constant?.value).filter((value) => typeof value === 'string');
    // Short names alone, or a recursion that appends to its argument would make contexts without end.
    const name = names.find((each) => each.length <= 20);
    return name === undefined ? caller : [name];
  },
  allocate: (context) => context,
};
