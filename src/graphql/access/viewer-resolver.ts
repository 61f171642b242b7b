import { FieldResolver, Resolver, Root } from 'type-graphql';
import type { Caller } from '../../consortium/access.js';
import type { AccountKind } from '../../consortium/roles.js';
import { required } from '../../support/collections.js';
import { describedEnum } from '../common/enums.js';
import { ViewerType } from '../consortium/types.js';

const ViewerKindEnum = describedEnum<AccountKind>(
  'ViewerKind',
  'How a caller proved who they are.',
  {
    USER: 'A person who has signed in.',
    KEY: 'A program with an API key.',
  },
);

@Resolver(() => ViewerType)
export class ViewerResolver {
  @FieldResolver(() => ViewerKindEnum, { description: 'Whether this is a user or a key.' })
  kind(@Root() { account }: Caller): AccountKind {
    return required(account, 'the account of a caller').kind;
  }
}
