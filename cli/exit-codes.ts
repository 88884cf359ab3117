export const EXIT = {
  /** A result was written, even if a partial one. */
  success: 0,
  requirementNotMet: 1,
  /** Bad usage, config or input. */
  badInput: 2,
  internalError: 3,
} as const;
