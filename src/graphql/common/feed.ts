import { ArgsType, Field } from 'type-graphql';
import { decodeCursor, encodeCursor } from './paging.js';

/** For a subscription that can be resumed. */
@ArgsType()
export class FeedArgs {
  @Field(() => String, {
    description:
      'The `cursor` of the last update that you handled. Everything since is sent first.',
    nullable: true,
  })
  after?: string | null;
}

export const FEED_CURSOR = { description: 'Pass it as `after`, to any process, to miss nothing.' };

export function toFeedCursor(position: number): string {
  return encodeCursor('feed', position);
}

export function toFeedPosition({ after }: FeedArgs): number | undefined {
  return decodeCursor('feed', after);
}
