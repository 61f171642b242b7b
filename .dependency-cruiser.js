/** Top to bottom: a folder may import from its own layer and from those below it. */
const layers = [
  ['cli'],
  ['app'],
  ['graphql', 'legacy', 'http'],
  ['operations'],
  ['collection'],
  ['circulation'],
  ['catalog'],
  ['consortium'],
  ['workflow'],
  ['adapters', 'marc', 'db'],
  ['support'],
];

const folders = (names) => `^src/(${names.join('|')})/`;

export default {
  forbidden: [
    ...layers.slice(1).map((layer, index) => ({
      name: `${layer.join('-')}-imports-downward`,
      severity: 'error',
      from: { path: folders(layer) },
      to: { path: folders(layers.slice(0, index + 1).flat()) },
    })),
    {
      name: 'front-doors-are-independent',
      severity: 'error',
      from: { path: folders(['graphql', 'legacy']) },
      to: { path: folders(['graphql', 'legacy']), pathNot: '^src/$1/' },
    },
    {
      name: 'front-doors-call-services',
      comment: 'They may name a stored type, but reach data and partners through the domain.',
      severity: 'error',
      from: { path: folders(['graphql', 'legacy']) },
      to: {
        path: '^src/db/(entities/|database)|^src/adapters/(las|ils|bus|mail)/',
        dependencyTypesNot: ['type-only'],
      },
    },
    {
      name: 'only-the-demo-uses-the-sandbox',
      severity: 'error',
      from: { path: '^src/', pathNot: folders(['sandbox', 'app', 'cli']) },
      to: { path: folders(['sandbox']) },
    },
    {
      name: 'the-sandbox-is-a-stranger',
      comment: 'It stands in for partners, so it knows wire formats and nothing of the domain.',
      severity: 'error',
      from: { path: folders(['sandbox']) },
      to: { path: '^src/', pathNot: folders(['sandbox', 'adapters', 'marc', 'support']) },
    },
    {
      name: 'browser-code-is-a-plain-client',
      severity: 'error',
      from: { path: folders(['console', 'graphiql']) },
      to: { path: '^src/', pathNot: '^src/$1/' },
    },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsConfig: { fileName: 'tsconfig.json' },
    tsPreCompilationDeps: true,
  },
};
