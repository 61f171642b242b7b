import { readdirSync, readFileSync } from 'node:fs';
import { parse, print } from 'graphql';
import { packageFile } from '../../src/support/package-root.js';

export const readPage = (name) => readFileSync(packageFile(`docs/${name}`), 'utf8');

/** Each operation of the manual, in the order of its page, with the demo key that it takes. */
export function graphqlExamples() {
  const pages = readdirSync(packageFile('docs')).filter((name) => name.endsWith('.md'));
  // This page counts on making request 1.
  return [...new Set(['graphql.md', ...pages])].flatMap((page) =>
    [...readPage(page).matchAll(/```graphql\n([^`]+)```/g)].flatMap(([, source]) =>
      parse(source).definitions.map((operation) => ({
        title: `${page}: ${operation.selectionSet.selections[0].name.value}`,
        key: /^# With the key (\S+)/.exec(source)?.[1] ?? 'demo-pul',
        type: operation.operation,
        text: print(operation),
      })),
    ),
  );
}

/** Each refusal in a payload, however deep it lies. */
export function refusalsIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([name, part]) =>
    /^refusals?$/.test(name) ? [part ?? []].flat() : refusalsIn(part),
  );
}
