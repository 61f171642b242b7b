/** Signing in and out: the only calls of the console that are not GraphQL. */

interface Named {
  code: string;
  name: string;
}

export interface SampleUser {
  login: string;
  institution: Named;
  roles: string[];
}

export interface SignInOptions {
  institutions: Named[];
  /** Empty, except in the demo. */
  sampleUsers: SampleUser[];
}

const HOME = import.meta.env.BASE_URL;

async function call(path: string, body?: object): Promise<Response> {
  const headers = { 'content-type': 'application/json' };
  const post = body && { method: 'POST', headers, body: JSON.stringify(body) };
  const response = await fetch(`/auth/${path}`, post);
  if (!response.ok) throw new Error(`/auth/${path} answered ${response.status}.`);
  return response;
}

/** Anyone can write a link, so `returnTo` may lead only to a page of the console. */
function destination(returnTo: string | null): string {
  return returnTo?.startsWith(HOME) ? returnTo : HOME;
}

export async function signInOptions(): Promise<SignInOptions> {
  return (await (await call('options')).json()) as SignInOptions;
}

export function signInAddress(institution: string, returnTo: string | null): string {
  return `/auth/login?${new URLSearchParams({ institution, returnTo: destination(returnTo) })}`;
}

// Both load the page anew, so that nothing of one user's visit is left for the next.

export async function signInAsSample(login: string, returnTo: string | null): Promise<void> {
  await call('sample-user', { login });
  location.assign(destination(returnTo));
}

export async function signOut(): Promise<void> {
  await call('logout', {});
  location.assign(`${HOME}sign-in`);
}
