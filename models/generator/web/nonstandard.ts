/** What browsers have and no specification declares, where a type says more than "unknown". */
export const NONSTANDARD_IDL = `
  [Exposed=Window] interface HTMLDocument : Document {};
`;

/** What Chromium has, and neither a specification nor MDN's data lists. The check of the hosts finds these. */
export const UNRECORDED: Readonly<Record<string, string>> = {
  Window: 'chrome',
};
