import {
  type Consortium,
  type Institution,
  mustBeOneOf,
  type StorageLocation,
} from '../../consortium/consortium.js';
import { InputError } from '../../support/input-error.js';
import type { Context } from '../context.js';

export const MAX_LIST_LENGTH = 5000;

export function limited<Entry>(name: string, list: Entry[], most = MAX_LIST_LENGTH): Entry[] {
  if (list.length <= most) return list;
  throw new InputError(`${name} has ${list.length} entries; the most is ${most}.`);
}

/** An optional argument as the domain takes it: absent, rather than null or blank. */
export function given(text: string | null | undefined): string | undefined {
  return text?.trim() || undefined;
}

function unknownCode(name: string, known: readonly { code: string }[]): never {
  throw new InputError(mustBeOneOf(name, known));
}

export function partnerArgument(consortium: Consortium, name: string, code: string): Institution {
  return consortium.findPartner(code) ?? unknownCode(name, consortium.partners);
}

/** For a list that may be narrowed to one partner. A blank, as a form sends it, narrows nothing. */
export function partnerFilter(
  consortium: Consortium,
  name: string,
  text: string | null | undefined,
): Institution | undefined {
  const code = given(text);
  return code === undefined ? undefined : partnerArgument(consortium, name, code);
}

/** A partner need not name itself; warehouse staff must name one. */
export function ownerArgument(
  { consortium, caller }: Context,
  code: string | null | undefined,
): Institution {
  return partnerArgument(consortium, 'owner', given(code) ?? caller.institution.code);
}

export function institutionArgument(
  consortium: Consortium,
  name: string,
  code: string,
): Institution {
  return consortium.findInstitution(code) ?? unknownCode(name, consortium.institutions);
}

export function locationArgument(
  consortium: Consortium,
  name: string,
  code: string,
): StorageLocation {
  return consortium.findLocation(code) ?? unknownCode(name, consortium.locations);
}

export function locationFilter(
  consortium: Consortium,
  text: string | null | undefined,
): StorageLocation | undefined {
  const code = given(text);
  return code === undefined ? undefined : locationArgument(consortium, 'storageLocation', code);
}
