const FAILURES = new Map([
  ['SESSION_ENDED', 'Your session has ended. Sign in to carry on.'],
  ['SIGN_IN_EXPIRED', 'Signing in took too long, or cookies are blocked. Try again.'],
  ['ACCESS_DENIED', 'Your institution did not let you in.'],
  ['PROVIDER_UNAVAILABLE', 'Your institution’s sign-in service is not answering. Try again soon.'],
  ['UNKNOWN_INSTITUTION', 'That institution has not set up sign-in.'],
  ['UNKNOWN_USER', 'You have no active account here. Ask an administrator at your institution.'],
]);

/** The code comes from the address bar, so it is never shown itself. */
export function explainFailure(code: string): string {
  return FAILURES.get(code) ?? 'Signing in did not work. Try again.';
}
