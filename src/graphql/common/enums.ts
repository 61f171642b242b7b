import { registerEnumType } from 'type-graphql';
import { keysOf } from '../../support/collections.js';

/** Declares a GraphQL enum from its members' descriptions, so that none can go without one. */
export function describedEnum<Member extends string>(
  name: string,
  description: string,
  members: Record<Member, string>,
): Record<string, string> {
  const names = keysOf(members);
  const values = Object.fromEntries(names.map((member) => [member, member]));
  const valuesConfig = Object.fromEntries(
    names.map((member) => [member, { description: members[member] }]),
  );
  registerEnumType(values, { name, description, valuesConfig });
  return values;
}
