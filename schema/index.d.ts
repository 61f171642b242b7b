import type { GraphQLSchema } from 'graphql';

/** The gateway's API, in the GraphQL schema language. */
export const typeDefs: string;

/** The same without resolvers, for validating operations, generating code and mocking. */
export const schema: GraphQLSchema;
