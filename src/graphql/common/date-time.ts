import { GraphQLScalarType } from 'graphql';
import { GraphQLISODateTime } from 'type-graphql';

/** The library's scalar, under a name and a description that are ours to keep. */
export const DateTime = new GraphQLScalarType({
  ...GraphQLISODateTime.toConfig(),
  name: 'DateTime',
  description:
    'An instant, in RFC 3339: `2026-03-08T14:30:00Z`. Give any offset; answers are in UTC.',
});
