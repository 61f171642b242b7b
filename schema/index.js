import { readFileSync } from 'node:fs';
import { buildSchema } from 'graphql';

export const typeDefs = readFileSync(new URL('schema.graphql', import.meta.url), 'utf8');

export const schema = buildSchema(typeDefs);
