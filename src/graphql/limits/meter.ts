import {
  defaultFieldResolver,
  type FieldNode,
  GraphQLError,
  type GraphQLField,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isIntrospectionType,
  isObjectType,
} from 'graphql';
import {
  COMPOSED_TEXTS,
  entryFormula,
  evaluate,
  type Formula,
  isUnpagedList,
  MAX_COST,
  TEXT_CHARACTERS_PER_POINT,
} from './cost.js';

/** Shared values cost little heap until they are written out, so the answer has a limit of its own. */
const MAX_ANSWER_CHARACTERS = 32 * 1024 * 1024;

function overLimit(limit: string): GraphQLError {
  const message = `The answer is over the limit of ${limit}. Ask for less at a time. A mutation may have been carried out.`;
  // With a path, graphql-js passes it on as it is rather than making another for each field.
  return new GraphQLError(message, { path: [], extensions: { code: 'LIMIT_EXCEEDED' } });
}

function charactersIn(value: unknown): number {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return 1;
  let sum = 0;
  if (Array.isArray(value)) for (const entry of value) sum += charactersIn(entry);
  else for (const key in value) sum += key.length + charactersIn(Reflect.get(value, key));
  return sum;
}

/** The cost of one answer as it is built: its estimate, plus what only the data can tell. */
export class Meter {
  #extra = 0;
  #refusal?: GraphQLError;

  constructor(readonly estimate: number) {}

  /** The error with which to stop, once the limit is passed. */
  charge(points: number): GraphQLError | undefined {
    this.#extra += points;
    if (this.estimate + this.#extra <= MAX_COST) return undefined;
    return (this.#refusal ??= overLimit(`${MAX_COST} cost points`));
  }

  /** What to send in place of a finished answer, if anything. A subscription's next starts afresh. */
  settle(data: unknown): GraphQLError | undefined {
    const refusal = this.#refusal;
    this.#extra = 0;
    this.#refusal = undefined;
    if (refusal || charactersIn(data) <= MAX_ANSWER_CHARACTERS) return refusal;
    return overLimit(`${MAX_ANSWER_CHARACTERS} characters`);
  }
}

type MeteredField = GraphQLField<unknown, { meter: Meter }>;

const entryFormulas = new WeakMap<FieldNode, Formula>();

function entryCost(field: MeteredField, info: GraphQLResolveInfo): number {
  let cost = 0;
  for (const node of info.fieldNodes) {
    let formula = entryFormulas.get(node);
    if (!formula) entryFormulas.set(node, (formula = entryFormula(info, field, node)));
    cost += evaluate(formula, info.variableValues);
  }
  return cost;
}

function meterField(
  field: MeteredField,
  pointsFor: (value: unknown, info: GraphQLResolveInfo) => number,
): void {
  const { resolve = defaultFieldResolver } = field;
  field.resolve = (source, args, context, info) => {
    const charge = (value: unknown): unknown => {
      const refusal = context.meter.charge(pointsFor(value, info));
      // Not thrown: that would abandon the promises of earlier entries, and leave them unhandled.
      return refusal ? Promise.reject(refusal) : value;
    };
    const value = resolve(source, args, context, info);
    return value instanceof Promise ? value.then(charge) : charge(value);
  };
}

/** Has each field whose size only the data can tell pay for it, before anything below it resolves. */
export function installMeters(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values<MeteredField>(type.getFields())) {
      if (isUnpagedList(type, field)) {
        meterField(field, (list, info) =>
          Array.isArray(list) && list.length > 1 ? (list.length - 1) * entryCost(field, info) : 0,
        );
      } else if (COMPOSED_TEXTS.has(`${type.name}.${field.name}`)) {
        meterField(field, (text) => Math.floor(String(text).length / TEXT_CHARACTERS_PER_POINT));
      }
    }
  }
}
