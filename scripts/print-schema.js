import { mkdirSync, writeFileSync } from 'node:fs';
import { lexicographicSortSchema, printSchema } from 'graphql';
import { ensureBuilt } from './ensure-built.js';

await ensureBuilt({ browser: false });
const { schema } = await import('../dist/src/graphql/schema.js');
mkdirSync(new URL('../schema', import.meta.url), { recursive: true });
writeFileSync(
  new URL('../schema/schema.graphql', import.meta.url),
  `${printSchema(lexicographicSortSchema(schema))}\n`,
);
