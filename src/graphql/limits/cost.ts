import {
  type FieldNode,
  type FragmentDefinitionNode,
  getNamedType,
  getNullableType,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  isListType,
  isObjectType,
  Kind,
  type SelectionSetNode,
  type ValueNode,
} from 'graphql';
import { MAX_PAGE_SIZE } from '../common/paging.js';

/** A point stands for some 200 bytes of heap while the answer is built. */
export const MAX_COST = 500_000;

export const POINTS = {
  scalar: 1,
  object: 3,
  /** An object with an `id`, behind which lies a whole row. */
  record: 10,
  /** Each use of a loader, with its promises. */
  read: 10,
  /** A field that is given arguments may refuse them, and an error is heavy. */
  arguments: 20,
};

export const MARC_CHARACTERS_PER_POINT = 50;
export const TEXT_CHARACTERS_PER_POINT = 200;

/** Texts of any length that are put together anew each time that they are asked for. */
export const COMPOSED_TEXTS = new Set(['Item.title', 'MarcRecord.xml']);

/** Fields that do far more than their answer shows. */
const SURCHARGES: Record<string, number> = {
  'Query.__schema': 10_000,
  'Query.previewBulkRequest': 50_000,
  'Mutation.exportInline': 50_000,
  'Report.table': 10_000,
  'BulkRequest.report': 50_000,
};

export type Variables = Readonly<Record<string, unknown>>;
type Count = number | ((variables: Variables) => number);

/** A selection's cost, worked out as far as it can be without the variables of a call. */
export interface Formula {
  fixed: number;
  terms: { count: (variables: Variables) => number; each: Formula }[];
}

export interface Scope {
  schema: GraphQLSchema;
  /** Those that form a cycle must be left out. */
  fragments: Readonly<Record<string, FragmentDefinitionNode | undefined>>;
}

type Field = Pick<GraphQLField<unknown, unknown>, 'name' | 'type' | 'args'>;

export function evaluate({ fixed, terms }: Formula, variables: Variables): number {
  let cost = fixed;
  for (const { count, each } of terms) cost += count(variables) * evaluate(each, variables);
  return cost;
}

const isList = ({ type }: { type: GraphQLType }): boolean => isListType(getNullableType(type));

/** A query for many things at once has one entry for each that is asked for. */
function lookedUpBy(parent: GraphQLNamedType, field: Field): string | undefined {
  return parent.name === 'Query' && isList(field) ? field.args.find(isList)?.name : undefined;
}

/** A list whose length no argument tells. It counts as one entry until the meter knows better. */
export function isUnpagedList(parent: GraphQLNamedType, field: Field): boolean {
  return isList(field) && field.name !== 'nodes' && !lookedUpBy(parent, field);
}

function argumentOf(node: FieldNode, name: string): ValueNode | undefined {
  return node.arguments?.find((argument) => argument.name.value === name)?.value;
}

function lengthOf(list: ValueNode | undefined): Count {
  if (list?.kind !== Kind.VARIABLE) return list?.kind === Kind.LIST ? list.values.length : 1;
  return (variables) => {
    const value = variables[list.name.value];
    return Array.isArray(value) ? value.length : 1;
  };
}

function pageSizeOf(field: Field, node: FieldNode): Count {
  const usual = Number(field.args.find(({ name }) => name === 'first')?.defaultValue ?? 1);
  // A size out of range is for the field itself to refuse, but must not lower the cost of others.
  const inRange = (size: unknown) =>
    typeof size === 'number' ? Math.min(Math.max(size, 1), MAX_PAGE_SIZE) : usual;
  const first = argumentOf(node, 'first');
  if (first?.kind === Kind.VARIABLE) return (variables) => inRange(variables[first.name.value]);
  return first?.kind === Kind.INT ? inRange(Number(first.value)) : usual;
}

function add(sum: Formula, count: Count, each: Formula): void {
  if (typeof count !== 'number') sum.terms.push({ count, each });
  else if (each.terms.length > 0) sum.terms.push({ count: () => count, each });
  else sum.fixed += count * each.fixed;
}

/** The cost of one value of a field: for a list, of one entry. */
export function entryFormula(scope: Scope, field: Field, node: FieldNode): Formula {
  const type = getNamedType(field.type);
  if (!isObjectType(type) || !node.selectionSet) return { fixed: POINTS.scalar, terms: [] };
  const formula = selectionFormula(scope, type, node.selectionSet, pageSizeOf(field, node));
  formula.fixed += 'id' in type.getFields() ? POINTS.record : POINTS.object;
  return formula;
}

/** What is unknown to the schema costs little, since validation refuses it. */
export function selectionFormula(
  scope: Scope,
  parent: GraphQLNamedType,
  { selections }: SelectionSetNode,
  pageSize: Count = 1,
): Formula {
  const sum: Formula = { fixed: 0, terms: [] };
  for (const node of selections) {
    if (node.kind !== Kind.FIELD) {
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : scope.fragments[node.name.value];
      if (!fragment) continue;
      const type = scope.schema.getType(fragment.typeCondition?.name.value ?? '') ?? parent;
      add(sum, 1, selectionFormula(scope, type, fragment.selectionSet, pageSize));
      continue;
    }
    const name = node.name.value;
    sum.fixed += SURCHARGES[`${parent.name}.${name}`] ?? 0;
    const field = isObjectType(parent) ? parent.getFields()[name] : undefined;
    if (!field) {
      sum.fixed += POINTS.scalar;
      continue;
    }
    if (node.arguments?.length) sum.fixed += POINTS.arguments;
    const keys = lookedUpBy(parent, field);
    const count = keys ? lengthOf(argumentOf(node, keys)) : name === 'nodes' ? pageSize : 1;
    add(sum, count, entryFormula(scope, field, node));
  }
  return sum;
}
