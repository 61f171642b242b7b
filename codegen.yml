# Typed operations. `npm run codegen` prints the schema, and then runs this.
schema: schema/schema.graphql
config:
  useTypeImports: true
  scalars:
    DateTime: string
generates:
  test/support/generated/operations.ts:
    documents: test/support/operations.graphql
    plugins: [typescript-operations, typed-document-node]
  src/console/generated/operations.ts:
    documents: src/console/**/*.graphql
    plugins: [typescript-operations, typed-document-node]
